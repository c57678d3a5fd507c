import {
  FunctionError,
  goFunction,
  quote,
  SizedInt,
  toText,
  type ByteString,
  type GoFunction,
  type Value,
} from '@nx-manifests/gotemplate';
import { SECOND } from './calendar';
import { Duration } from './duration';
import { formatDuration, formatRoughDuration, parseDuration } from './duration-text';
import { formatTime, unixSeconds } from './format-time';
import { parseTime } from './parse-time';
import { Time, TIME } from './time';
import { findZone, LOCAL, UTC } from './zone';

const HTML_DATE = '2006-01-02';

function int64Of(value: Value): bigint | undefined {
  return value instanceof SizedInt && value.typeName === 'int64' ? value.value : undefined;
}

/** Whole numbers are seconds since 1970. A number from a values file is a float and does not count. */
function timeOf(value: Value): Time | undefined {
  if (value instanceof Time) return value;
  const seconds = typeof value === 'bigint' ? value : int64Of(value);
  return seconds === undefined ? undefined : new Time(seconds * SECOND, LOCAL);
}

/** Helm uses the current time for a value that is not a time, and UTC for an unknown zone. */
function formatInZone(layout: ByteString, value: Value, zoneName = LOCAL.name): ByteString {
  return formatTime((timeOf(value) ?? Time.now()).in(findZone(zoneName) ?? UTC), layout);
}

function ago(value: Value): ByteString {
  const now = Time.now();
  return now
    .since(timeOf(value) ?? now)
    .round(SECOND)
    .stringify();
}

function duration(value: Value): ByteString {
  const isInteger = typeof value === 'string' && /^[+-]?\d+$/.test(value);
  const seconds = isInteger ? new Duration(BigInt(value)).value : (int64Of(value) ?? 0n);
  return formatDuration(BigInt.asIntN(64, seconds * SECOND));
}

function durationRound(value: Value): ByteString {
  if (value instanceof Time) return formatRoughDuration(Time.now().since(value).value);
  return formatRoughDuration((typeof value === 'string' ? parseDuration(value) : int64Of(value)) ?? 0n);
}

function toDate(layout: ByteString, text: ByteString, onFault: (fault: ByteString) => Time): Time {
  const parsed = parseTime(layout, text);
  return typeof parsed === 'string' ? onFault(parsed) : new Time(parsed.nanoseconds, parsed.zone);
}

function refuse(message: ByteString): never {
  throw new FunctionError(toText(message));
}

const dateInZone = goFunction(['string', 'any', 'string'], formatInZone);
const dateModify = goFunction(['string', TIME], (change, time) => time.add(parseDuration(change) ?? 0n));
const mustDateModify = goFunction(['string', TIME], (change, time) =>
  time.add(parseDuration(change) ?? refuse(`time: invalid duration ${quote(change)}`)),
);

export const timeFunctions: Record<string, GoFunction> = {
  now: goFunction([], Time.now),
  ago: goFunction(['any'], ago),
  date: goFunction(['string', 'any'], formatInZone),
  dateInZone,
  date_in_zone: dateInZone,
  htmlDate: goFunction(['any'], (value) => formatInZone(HTML_DATE, value)),
  htmlDateInZone: goFunction(['any', 'string'], (value, zone) => formatInZone(HTML_DATE, value, zone)),
  dateModify,
  date_modify: dateModify,
  mustDateModify,
  must_date_modify: mustDateModify,
  toDate: goFunction(['string', 'string'], (layout, text) => toDate(layout, text, () => new Time())),
  mustToDate: goFunction(['string', 'string'], (layout, text) =>
    toDate(layout, text, (fault) => refuse(`parsing time ${quote(text)} as ${quote(layout)}: ${fault}`)),
  ),
  duration: goFunction(['any'], duration),
  durationRound: goFunction(['any'], durationRound),
  unixEpoch: goFunction([TIME], (time) => String(unixSeconds(time))),
};

/**
 * The functions that read the clock only for some arguments. Each entry tells whether a call with these
 * arguments does.
 */
export const readsClock: Readonly<Record<string, (args: readonly Value[]) => boolean>> = {
  date: ([, value]) => !timeOf(value),
  dateInZone: ([, value]) => !timeOf(value),
  date_in_zone: ([, value]) => !timeOf(value),
  htmlDate: ([value]) => !timeOf(value),
  htmlDateInZone: ([value]) => !timeOf(value),
  durationRound: ([value]) => value instanceof Time,
};
