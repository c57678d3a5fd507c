import type { TomlDate } from 'smol-toml';
import { MILLISECOND } from '../time/duration-text';
import { formatTime } from '../time/format-time';
import { Time } from '../time/time';
import { fixedZone, UTC } from '../time/zone';

/** Helm marks a date or time without an offset by the name of its zone, and writes it back the same way. */
const LOCAL_LAYOUTS = new Map([
  ['date-local', '2006-01-02'],
  ['time-local', '15:04:05.999999999'],
  ['datetime-local', '2006-01-02T15:04:05.999999999'],
]);

export function formatTomlTime(time: Time): string {
  return formatTime(time, LOCAL_LAYOUTS.get(time.zone.name) ?? '2006-01-02T15:04:05.999999999Z07:00');
}

export function fromTomlDate(date: TomlDate): Time {
  const nanoseconds = BigInt(date.getTime()) * MILLISECOND;
  if (date.isLocal()) {
    const kind = date.isDate() ? 'date' : date.isTime() ? 'time' : 'datetime';
    return new Time(nanoseconds, fixedZone(`${kind}-local`, 0));
  }
  const [, sign, hours, minutes] = /([-+])(\d\d):(\d\d)$/.exec(date.toISOString()) ?? [];
  const offset = sign ? Number(`${sign}60`) * (Number(hours) * 60 + Number(minutes)) : 0;
  return new Time(nanoseconds, offset === 0 ? UTC : fixedZone('', offset));
}
