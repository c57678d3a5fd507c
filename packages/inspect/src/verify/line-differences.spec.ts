import { stableDifferences } from './line-differences';

const lines = (...renders: string[]) => renders.map((render) => render.split(' '));

test.each([
  ['equal renders', ['a b'], ['a b'], []],
  ['a changed line', ['a b c', 'a b c'], ['a x c', 'a x c'], [{ line: 2, ours: ['b'], helms: ['x'] }]],
  ['a line that Helm lacks', ['a b', 'a b'], ['a', 'a'], [{ line: 2, ours: ['b'], helms: [] }]],
  ['a line that we lack', ['a', 'a'], ['a b', 'a b'], [{ line: 2, ours: [], helms: ['b'] }]],
  ['a random line', ['a 1 c', 'a 2 c'], ['a 3 c', 'a 4 c'], []],
  ['random blocks of different lengths', ['a 1 2 c', 'a 3 c'], ['a 4 c', 'a 5 6 7 c'], []],
  ['a line that only we vary', ['a 1', 'a 2'], ['a 3', 'a 3'], [{ line: 2, ours: ['1'], helms: ['3'] }]],
  [
    'a change beside a random line',
    ['1 b', '2 b'],
    ['3 x', '4 x'],
    [{ line: 1, ours: ['1', 'b'], helms: ['3', 'x'] }],
  ],
])('%s', (_, ours, helms, expected) => {
  expect(stableDifferences(lines(...ours), lines(...helms))).toEqual(expected);
});
