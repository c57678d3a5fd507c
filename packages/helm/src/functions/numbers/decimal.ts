// Decimal arithmetic on `bigint`. These four operations are less code than configuring a decimal library to
// round as Sprig does.
import { FunctionError } from '@nx-manifests/gotemplate';

/** `digits × 10^exponent`. Sprig calculates in decimal, so that `addf 0.1 0.2` is 0.3. */
export interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

const QUOTIENT_PLACES = 16;

/** The shortest decimal that reads back as `value`. */
export function decimalOf(value: number): Decimal {
  if (!Number.isFinite(value)) throw new FunctionError('cannot calculate with NaN or infinity');
  const [mantissa = '', exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

export function floatOf({ digits, exponent }: Decimal): number {
  return Number(`${digits}e${exponent}`);
}

export function add(left: Decimal, right: Decimal): Decimal {
  const exponent = Math.min(left.exponent, right.exponent);
  return { digits: digitsAt(left, exponent) + digitsAt(right, exponent), exponent };
}

export function subtract(left: Decimal, right: Decimal): Decimal {
  return add(left, { digits: -right.digits, exponent: right.exponent });
}

export function multiply(left: Decimal, right: Decimal): Decimal {
  return { digits: left.digits * right.digits, exponent: left.exponent + right.exponent };
}

/** Rounds to a fixed number of places, halves away from zero. */
export function divide(left: Decimal, right: Decimal): Decimal {
  if (right.digits === 0n) throw new FunctionError('division by zero');
  const exponent = Math.min(left.exponent + QUOTIENT_PLACES, right.exponent);
  const halves = (2n * digitsAt(left, exponent - QUOTIENT_PLACES)) / digitsAt(right, exponent);
  return { digits: halves - halves / 2n, exponent: -QUOTIENT_PLACES };
}

function digitsAt(value: Decimal, exponent: number): bigint {
  return value.digits * 10n ** BigInt(value.exponent - exponent);
}
