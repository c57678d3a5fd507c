import { calendarTimeOf, SECOND, secondsOf, type WallClock } from './calendar';
import type { Moment } from './format-time';
import { readLayout, type TimeFields } from './read-layout';
import { fixedZone, instantOf, LOCAL, UTC, type Zone } from './zone';

const HALF_YEAR = 183n * 86_400n;

/** Returns the moment, or what is wrong with the text. A text without a zone is in local time. */
export function parseTime(layout: string, text: string): Moment | string {
  const fields = readLayout(layout, text);
  if (typeof fields === 'string') return fields;
  const clock = wallClockOf(fields);
  if (typeof clock === 'string') return clock;
  const [instant, zone] = locate(clock, fields);
  return { nanoseconds: instant * SECOND + BigInt(fields.nanosecond ?? 0), zone };
}

function wallClockOf(fields: TimeFields): WallClock | string {
  const { year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, yearDay, isAfternoon } = fields;
  const date = yearDay === undefined ? { year, month, day } : { year, month: 1, day: yearDay };
  const clock = calendarTimeOf(secondsOf({ ...date, hour: hourOfDay(hour, isAfternoon), minute, second }));
  const agrees = (['month', 'day'] as const).every((key) => (fields[key] ?? clock[key]) === clock[key]);
  if (clock.year === year && agrees) return clock;
  return yearDay === undefined ? 'day out of range' : 'day-of-year does not match the date';
}

function hourOfDay(hour: number, isAfternoon: boolean | undefined): number {
  if (isAfternoon === true && hour < 12) return hour + 12;
  return isAfternoon === false && hour === 12 ? 0 : hour;
}

function locate(clock: WallClock, { isUtc, offset, zoneName }: TimeFields): [bigint, Zone] {
  const asUtc = secondsOf(clock);
  if (isUtc) return [asUtc, UTC];
  if (offset === undefined)
    return zoneName ? locateByName(asUtc, zoneName) : [instantOf(clock, LOCAL), LOCAL];
  const instant = asUtc - BigInt(offset);
  const isLocal =
    LOCAL.offsetAt(instant) === offset && (!zoneName || LOCAL.abbreviationAt(instant) === zoneName);
  return [instant, isLocal ? LOCAL : fixedZone(zoneName ?? '', offset)];
}

/** Go knows only the local zone's abbreviations. With any other, the clock is read as UTC. */
function locateByName(asUtc: bigint, name: string): [bigint, Zone] {
  const season = [asUtc, asUtc - HALF_YEAR].find((instant) => LOCAL.abbreviationAt(instant) === name);
  if (season !== undefined) return [asUtc - BigInt(LOCAL.offsetAt(season)), LOCAL];
  return [asUtc, fixedZone(name, name.startsWith('GMT') ? Number(name.slice(3)) * 3600 : 0)];
}
