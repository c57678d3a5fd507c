export const SECOND = 1_000_000_000n;
export const SECONDS_PER_DAY = 86_400;

// prettier-ignore
export const MONTHS = [
  'January', 'February', 'March', 'April', 'May', 'June',
  'July', 'August', 'September', 'October', 'November', 'December',
];
export const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** What a wall clock shows. Months and days count from 1. */
export interface WallClock {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

export interface CalendarTime extends WallClock {
  weekday: number;
  yearDay: number;
}

// The calendar repeats every 400 years, which brings any of Go's years within reach of `Date`.
const CYCLE_YEARS = 400;
const CYCLE_SECONDS = 146_097 * SECONDS_PER_DAY;

/** Reads seconds since 1970 as UTC. */
export function calendarTimeOf(seconds: bigint): CalendarTime {
  const cycles = Number(seconds / BigInt(CYCLE_SECONDS));
  const date = new Date(Number(seconds % BigInt(CYCLE_SECONDS)) * 1000);
  const sinceNewYear = (date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / 1000;
  return {
    year: date.getUTCFullYear() + cycles * CYCLE_YEARS,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
    yearDay: Math.floor(sinceNewYear / SECONDS_PER_DAY) + 1,
  };
}

/** The reverse of `calendarTimeOf`. Excess carries over: October 32 is November 1. */
export function secondsOf({ year, month, day, hour, minute, second }: WallClock): bigint {
  const years = year + Math.trunc(month / 12) - 2000;
  const cycles = Math.floor(years / CYCLE_YEARS);
  const monthStart = Date.UTC(2000 + years - cycles * CYCLE_YEARS, (month % 12) - 1) / 1000;
  const days = BigInt(day - 1) * BigInt(SECONDS_PER_DAY);
  return (
    BigInt(cycles) * BigInt(CYCLE_SECONDS) + days + BigInt(monthStart + hour * 3600 + minute * 60 + second)
  );
}

/** A remainder that is never negative. */
export function modulo(dividend: bigint, divisor: bigint): bigint {
  return ((dividend % divisor) + divisor) % divisor;
}

export function zeroPad(value: number | bigint, width: number): string {
  return value < 0 ? `-${zeroPad(-value, width)}` : String(value).padStart(width, '0');
}
