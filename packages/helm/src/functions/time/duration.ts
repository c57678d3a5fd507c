import {
  goFunction,
  int64,
  MAX_INT64,
  MIN_INT64,
  SizedInt,
  type ByteString,
  type GoFunction,
  type NamedType,
} from '@nx-manifests/gotemplate';
import { SECOND } from './calendar';
import { formatDuration, HOUR, MICROSECOND, MILLISECOND, MINUTE } from './duration-text';

/** Go's `time.Duration`: a number of nanoseconds, clamped to the range of a 64-bit integer. */
export class Duration extends SizedInt {
  constructor(nanoseconds: bigint) {
    super(
      nanoseconds > MAX_INT64 ? MAX_INT64 : nanoseconds < MIN_INT64 ? MIN_INT64 : nanoseconds,
      'int64',
      'time.Duration',
    );
  }

  override stringify(): ByteString {
    return formatDuration(this.value);
  }

  override method(name: string): GoFunction | undefined {
    const { value } = this;
    const inUnits = (unit: bigint): number => Number(value / unit) + Number(value % unit) / Number(unit);
    switch (name) {
      case 'String':
        return goFunction([], () => this.stringify());
      case 'Hours':
        return goFunction([], () => inUnits(HOUR));
      case 'Minutes':
        return goFunction([], () => inUnits(MINUTE));
      case 'Seconds':
        return goFunction([], () => inUnits(SECOND));
      case 'Milliseconds':
        return goFunction([], () => int64(value / MILLISECOND));
      case 'Microseconds':
        return goFunction([], () => int64(value / MICROSECOND));
      case 'Nanoseconds':
        return goFunction([], () => int64(value));
      case 'Abs':
        return goFunction([], () => new Duration(value < 0n ? -value : value));
      case 'Round':
        return goFunction([DURATION], (step) => this.round(step.value));
      case 'Truncate':
        return goFunction([DURATION], (step) =>
          step.value > 0n ? new Duration(value - (value % step.value)) : this,
        );
      default:
        return undefined;
    }
  }

  /** Halves round away from zero. */
  round(step: bigint): Duration {
    if (step <= 0n) return this;
    const half = this.value < 0n ? -step / 2n : step / 2n;
    return new Duration(((this.value + half) / step) * step);
  }
}

export const DURATION: NamedType<Duration> = {
  typeName: 'time.Duration',
  accepts: (value) => value instanceof Duration,
  fromConstant: (constant) => new Duration(constant),
};
