import {
  fitsInt64,
  formatValue,
  FunctionError,
  goFunction,
  int64,
  MAX_INT64,
  MIN_INT64,
  parseInt64,
  variadicFunction,
  type ByteString,
  type GoFunction,
  type Value,
} from '@nx-manifests/gotemplate';
import { toInteger } from '../convert/cast';

function folding(operation: (left: bigint, right: bigint) => bigint): GoFunction {
  return variadicFunction(['any'], 'any', (...operands) => int64(operands.map(toInteger).reduce(operation)));
}

function divisor(value: Value): bigint {
  const integer = toInteger(value);
  if (integer === 0n) throw new FunctionError('division by zero');
  return integer;
}

/** Decimal digits only. A number out of range gives the nearest `int`. */
function atoi(text: ByteString): bigint {
  const [digits] = /^[-+]?\d+/.exec(text) ?? ['0'];
  const value = BigInt(digits);
  // Go stops reading, and so misses later faults, once the digits overflow 64 bits.
  if (digits !== text && value < 2n ** 64n && value > -(2n ** 64n)) return 0n;
  if (fitsInt64(value)) return value;
  return value < 0n ? MIN_INT64 : MAX_INT64;
}

function fromOctal(value: Value): Value {
  const [, sign, digits] = /^([-+]?)([0-7]+)$/.exec(formatValue(value)) ?? [];
  return int64(digits === undefined ? 0n : (parseInt64(`${sign}0o${digits}`) ?? 0n));
}

const max = folding((left, right) => (right > left ? right : left));

export const integerFunctions: Record<string, GoFunction> = {
  int: goFunction(['any'], toInteger),
  int64: goFunction(['any'], (value) => int64(toInteger(value))),
  atoi: goFunction(['string'], atoi),
  toDecimal: goFunction(['any'], fromOctal),
  add1: goFunction(['any'], (value) => int64(toInteger(value) + 1n)),
  add: variadicFunction([], 'any', (...terms) =>
    int64(terms.reduce<bigint>((sum, term) => sum + toInteger(term), 0n)),
  ),
  sub: goFunction(['any', 'any'], (left, right) => int64(toInteger(left) - toInteger(right))),
  mul: folding((left, right) => left * right),
  div: goFunction(['any', 'any'], (left, right) => int64(toInteger(left) / divisor(right))),
  mod: goFunction(['any', 'any'], (left, right) => int64(toInteger(left) % divisor(right))),
  max,
  biggest: max,
  min: folding((left, right) => (right < left ? right : left)),
};
