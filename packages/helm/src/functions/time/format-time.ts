import { calendarTimeOf, modulo, MONTHS, SECOND, WEEKDAYS, zeroPad, type CalendarTime } from './calendar';
import { isFraction, splitLayout } from './layout';
import type { Zone } from './zone';

/** Nanoseconds since 1970, and the zone to show them in. */
export interface Moment {
  readonly nanoseconds: bigint;
  readonly zone: Zone;
}

export function unixSeconds({ nanoseconds }: Moment): bigint {
  return (nanoseconds - modulo(nanoseconds, SECOND)) / SECOND;
}

export function localTimeOf(moment: Moment): CalendarTime {
  const instant = unixSeconds(moment);
  return calendarTimeOf(instant + BigInt(moment.zone.offsetAt(instant)));
}

const CALENDAR_ELEMENTS: Readonly<Record<string, (time: CalendarTime) => string | number | undefined>> = {
  '2006': ({ year }) => zeroPad(year, 4),
  '06': ({ year }) => zeroPad(Math.abs(year) % 100, 2),
  January: ({ month }) => MONTHS[month - 1],
  Jan: ({ month }) => MONTHS[month - 1]?.slice(0, 3),
  '1': ({ month }) => month,
  '01': ({ month }) => zeroPad(month, 2),
  Monday: ({ weekday }) => WEEKDAYS[weekday],
  Mon: ({ weekday }) => WEEKDAYS[weekday]?.slice(0, 3),
  '2': ({ day }) => day,
  _2: ({ day }) => String(day).padStart(2),
  '02': ({ day }) => zeroPad(day, 2),
  __2: ({ yearDay }) => String(yearDay).padStart(3),
  '002': ({ yearDay }) => zeroPad(yearDay, 3),
  '15': ({ hour }) => zeroPad(hour, 2),
  '3': ({ hour }) => hour % 12 || 12,
  '03': ({ hour }) => zeroPad(hour % 12 || 12, 2),
  '4': ({ minute }) => minute,
  '04': ({ minute }) => zeroPad(minute, 2),
  '5': ({ second }) => second,
  '05': ({ second }) => zeroPad(second, 2),
  PM: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  pm: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
};

export function formatTime(moment: Moment, layout: string): string {
  const time = localTimeOf(moment);
  return splitLayout(layout)
    .map((part, index) =>
      index % 2 ? (CALENDAR_ELEMENTS[part]?.(time) ?? formatElement(moment, part)) : part,
    )
    .join('');
}

function formatElement(moment: Moment, element: string): string {
  if (isFraction(element)) return formatFraction(modulo(moment.nanoseconds, SECOND), element);
  const instant = unixSeconds(moment);
  const offset = moment.zone.offsetAt(instant);
  if (element !== 'MST') return formatOffset(offset, element);
  return moment.zone.abbreviationAt(instant) || formatOffset(offset, '-0700');
}

/** `.000` keeps trailing zeros and `.999` drops them. */
function formatFraction(nanoseconds: bigint, element: string): string {
  const text = element.charAt(0) + zeroPad(nanoseconds, 9).slice(0, element.length - 1);
  return element.endsWith('9') ? text.replace(/[.,]?0*$/, '') : text;
}

function formatOffset(offset: number, element: string): string {
  if (offset === 0 && element.startsWith('Z')) return 'Z';
  const isWest = offset <= -60;
  const size = isWest ? -offset : offset;
  const fields = [Math.trunc(size / 3600), Math.trunc(size / 60) % 60, size % 60];
  return (isWest ? '-' : '+') + element.slice(1).replace(/0\d/g, () => zeroPad(fields.shift() ?? 0, 2));
}
