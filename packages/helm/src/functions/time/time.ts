import {
  FunctionError,
  goFunction,
  GoObject,
  int64,
  SizedInt,
  type ByteString,
  type Dict,
  type GoFunction,
  type NamedType,
  type Value,
} from '@nx-manifests/gotemplate';
import { modulo, MONTHS, SECOND, WEEKDAYS } from './calendar';
import { Duration, DURATION } from './duration';
import { MICROSECOND, MILLISECOND } from './duration-text';
import { formatTime, localTimeOf, unixSeconds, type Moment } from './format-time';
import { instantOf, LOCAL, UTC, type Zone } from './zone';

/** The start of year 1, which is Go's zero time. */
const ZERO = -62_135_596_800n * SECOND;

let clockOffset = 0n;

/** Runs `action` with the clock set forward by that many nanoseconds. */
export function withClockAhead<Result>(offset: bigint, action: () => Result): Result {
  clockOffset = offset;
  try {
    return action();
  } finally {
    clockOffset = 0n;
  }
}

/** Go's `time.Time`. */
export class Time extends GoObject implements Moment {
  readonly typeName = 'time.Time';
  readonly kind = 'struct';

  constructor(
    readonly nanoseconds = ZERO,
    readonly zone = UTC,
  ) {
    super();
  }

  static now(): Time {
    // `Date` stops at milliseconds, but charts use the finer digits to make names unique.
    const present = BigInt(Date.now()) * MILLISECOND + (process.hrtime.bigint() % MILLISECOND);
    return new Time(present + clockOffset, LOCAL);
  }

  add(nanoseconds: bigint): Time {
    return new Time(this.nanoseconds + nanoseconds, this.zone);
  }

  since(earlier: Time): Duration {
    return new Duration(this.nanoseconds - earlier.nanoseconds);
  }

  in(zone: Zone): Time {
    return new Time(this.nanoseconds, zone);
  }

  override fields(): Dict {
    return new Map();
  }

  override method(name: string): GoFunction | undefined {
    return METHODS.get(name)?.(this);
  }

  override stringify(): ByteString {
    return formatTime(this, '2006-01-02 15:04:05.999999999 -0700 MST');
  }

  override marshal(): Value {
    const text = formatTime(this, '2006-01-02T15:04:05.999999999Z07:00');
    if (!/^\d{4}-/.test(text)) throw new FunctionError('JSON cannot hold a year outside 0 to 9999');
    return text;
  }
}

export const TIME: NamedType<Time> = { typeName: 'time.Time', accepts: (value) => value instanceof Time };

/** A month or a weekday: a number that prints as its name. */
class NamedNumber extends SizedInt {
  constructor(typeName: 'time.Month' | 'time.Weekday', value: number) {
    super(BigInt(value), 'int', typeName);
  }

  override method(name: string): GoFunction | undefined {
    return name === 'String' ? goFunction([], () => this.stringify()) : undefined;
  }

  override stringify(): ByteString {
    const value = Number(this.value);
    const name = this.typeName === 'time.Month' ? MONTHS[value - 1] : WEEKDAYS[value];
    return name ?? `%!${this.typeName.slice('time.'.length)}(${value})`;
  }
}

class Location extends GoObject {
  readonly typeName = '*time.Location';
  readonly kind = 'ptr';

  constructor(readonly zone: Zone) {
    super();
  }

  override fields(): Dict {
    return new Map();
  }

  override method(name: string): GoFunction | undefined {
    return name === 'String' ? goFunction([], () => this.zone.name) : undefined;
  }

  override stringify(): ByteString {
    return this.zone.name;
  }
}

const LOCATION: NamedType<Location> = {
  typeName: '*time.Location',
  accepts: (value) => value instanceof Location,
};

type Method = (time: Time) => GoFunction;

function getter(get: (time: Time) => Value): Method {
  return (time) => goFunction([], () => get(time));
}

function comparison(judge: (difference: bigint) => Value): Method {
  return (time) => goFunction([TIME], (other) => judge(time.nanoseconds - other.nanoseconds));
}

function inUnits(unit: bigint): Method {
  return getter(({ nanoseconds }) => int64((nanoseconds - modulo(nanoseconds, unit)) / unit));
}

/** Steps are counted from the zero time. */
function floor(time: Time, step: bigint): Time {
  return step > 0n ? time.add(-modulo(time.nanoseconds - ZERO, step)) : time;
}

function addDate(time: Time, years: number, months: number, days: number): Time {
  const clock = localTimeOf(time);
  const moved = { ...clock, year: clock.year + years, month: clock.month + months, day: clock.day + days };
  return new Time(instantOf(moved, time.zone) * SECOND + modulo(time.nanoseconds, SECOND), time.zone);
}

const METHODS = new Map(
  Object.entries<Method>({
    String: getter((time) => time.stringify()),
    Format: (time) => goFunction(['string'], (layout) => formatTime(time, layout)),
    Year: getter((time) => BigInt(localTimeOf(time).year)),
    YearDay: getter((time) => BigInt(localTimeOf(time).yearDay)),
    Day: getter((time) => BigInt(localTimeOf(time).day)),
    Hour: getter((time) => BigInt(localTimeOf(time).hour)),
    Minute: getter((time) => BigInt(localTimeOf(time).minute)),
    Second: getter((time) => BigInt(localTimeOf(time).second)),
    Nanosecond: getter((time) => modulo(time.nanoseconds, SECOND)),
    Month: getter((time) => new NamedNumber('time.Month', localTimeOf(time).month)),
    Weekday: getter((time) => new NamedNumber('time.Weekday', localTimeOf(time).weekday)),
    Unix: getter((time) => int64(unixSeconds(time))),
    UnixMilli: inUnits(MILLISECOND),
    UnixMicro: inUnits(MICROSECOND),
    UnixNano: inUnits(1n),
    IsZero: getter((time) => time.nanoseconds === ZERO),
    UTC: getter((time) => time.in(UTC)),
    Local: getter((time) => time.in(LOCAL)),
    Location: getter((time) => new Location(time.zone)),
    In: (time) => goFunction([LOCATION], ({ zone }) => time.in(zone)),
    Add: (time) => goFunction([DURATION], ({ value }) => time.add(value)),
    AddDate: (time) => goFunction(['int', 'int', 'int'], (...amounts) => addDate(time, ...amounts)),
    Sub: (time) => goFunction([TIME], (earlier) => time.since(earlier)),
    Truncate: (time) => goFunction([DURATION], ({ value }) => floor(time, value)),
    Round: (time) =>
      goFunction([DURATION], ({ value }) => (value > 0n ? floor(time.add(value / 2n), value) : time)),
    Before: comparison((difference) => difference < 0n),
    After: comparison((difference) => difference > 0n),
    Equal: comparison((difference) => difference === 0n),
    Compare: comparison((difference) => BigInt(Math.sign(Number(difference)))),
  }),
);
