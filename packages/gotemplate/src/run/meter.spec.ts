import { DEFAULT_LIMITS } from '../limits';
import { Meter } from './meter';

afterEach(() => jest.restoreAllMocks());

it.each([
  [30, false, '8 seconds'],
  [30, true, undefined],
  [130, true, '8 seconds'],
])('judges %d seconds of work (excused: %s)', (seconds, isExcused, expected) => {
  let clock = 0;
  jest.spyOn(Date, 'now').mockImplementation(() => clock * 1000);
  jest.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: clock * 1e6, system: 0 }));
  const meter = new Meter(DEFAULT_LIMITS);
  clock = 1;
  expect(meter.exceeded()).toBeUndefined();

  const work = () => (clock += seconds);
  if (isExcused) meter.excusing(work);
  else work();
  expect(meter.exceeded()).toBe(expected);
});

it('checks again at once after slow steps', () => {
  const now = jest.spyOn(Date, 'now').mockReturnValue(0);
  const meter = new Meter(DEFAULT_LIMITS);
  for (let check = 0; check < 9; check++) meter.exceeded();
  expect(meter.nextCheck).toBe(64);
  now.mockReturnValue(1000);
  meter.exceeded();
  expect(meter.nextCheck).toBe(1);
});
