import {
  fitsInt64,
  MIN_INT64,
  parseFloat64,
  parseInt64,
  SizedInt,
  type ByteString,
  type Value,
} from '@nx-manifests/gotemplate';

// Sprig's conversions never fail: whatever cannot be read as a number is zero.

export function toInteger(value: Value): bigint {
  switch (typeof value) {
    case 'bigint':
      return value;
    case 'number':
      return truncate(value);
    case 'string':
      return parseInt64(withoutZeroFraction(value)) ?? 0n;
    case 'boolean':
      return value ? 1n : 0n;
    default:
      return isConvertible(value) ? BigInt.asIntN(64, value.value) : 0n;
  }
}

export function toFloat(value: Value): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return parseFloat64(value) ?? 0;
  return Number(isConvertible(value) ? value.value : toInteger(value));
}

/** In Go, the result for a number out of range depends on the processor. This is the result on x86-64. */
function truncate(value: number): bigint {
  if (!Number.isFinite(value)) return MIN_INT64;
  const whole = BigInt(Math.trunc(value));
  return fitsInt64(whole) ? whole : MIN_INT64;
}

/** Sprig reads `"2.0"` as the integer 2, but cannot read `"2.5"` as an integer at all. */
function withoutZeroFraction(text: ByteString): ByteString {
  return text.replace(/\.0+\.*$/, '');
}

/** Of the named integer types, only these two count as numbers; `time.Duration` does not. */
function isConvertible(value: Value): value is SizedInt {
  return value instanceof SizedInt && [value.kind, 'time.Month', 'time.Weekday'].includes(value.typeName);
}
