// Numbers as Go spells them, both in a template's literals and in strings that are converted.
import type { ByteString } from './bytes';

export const MIN_INT64 = -(2n ** 63n);
export const MAX_INT64 = 2n ** 63n - 1n;
export const MAX_UINT64 = 2n ** 64n - 1n;

const INTEGER = /^([-+]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)$/i;
const DECIMAL_FLOAT = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const HEX_FLOAT = /^([-+]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([-+]?\d+)$/i;

export function fitsInt64(value: bigint): boolean {
  return value >= MIN_INT64 && value <= MAX_INT64;
}

/** An integer of any size, so `010` is 8 and `1_000` is 1000. */
export function parseInteger(text: ByteString): bigint | undefined {
  const [, sign, digits] = INTEGER.exec(withoutSeparators(text)) ?? [];
  if (digits === undefined) return undefined;
  const magnitude = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  return sign === '-' ? -magnitude : magnitude;
}

export function parseInt64(text: ByteString): bigint | undefined {
  const value = parseInteger(text);
  return value !== undefined && fitsInt64(value) ? value : undefined;
}

/** Go's `strconv.ParseFloat`. A number too large for a `float64` is an error, not infinity. */
export function parseFloat64(text: ByteString): number | undefined {
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  const plain = withoutSeparators(text);
  const value = DECIMAL_FLOAT.test(plain) ? Number(plain) : parseHexFloat(plain);
  return Number.isFinite(value) ? value : undefined;
}

function parseHexFloat(text: ByteString): number {
  const [, sign, whole, fraction = '', exponent] = HEX_FLOAT.exec(text) ?? [];
  if (exponent === undefined) return NaN;
  const mantissa = Number(`0x${whole}${fraction}`);
  const power = Number(exponent) - 4 * fraction.length;
  // Multiplies twice, because 2 ** power can overflow or underflow even when the result fits.
  const half = Math.trunc(power / 2);
  const magnitude = mantissa && mantissa * 2 ** half * 2 ** (power - half);
  return sign === '-' ? -magnitude : magnitude;
}

/** Removes each `_` that stands between digits or after a base prefix. Any other makes the text invalid. */
function withoutSeparators(text: ByteString): ByteString {
  if (!text.includes('_')) return text;
  const isHex = /^[-+]?0x/i.test(text);
  return text.replace(isHex ? /(?<=[\da-fx])_(?=[\da-f])/gi : /(?<=[\dbo])_(?=\d)/gi, '');
}
