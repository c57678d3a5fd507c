/** The number 0.`digits` × 10^`point`, with no trailing zeros. Zero has no digits. */
interface Decimal {
  readonly digits: string;
  readonly point: number;
}

const ZERO: Decimal = { digits: '', point: 0 };
const FRACTION_BITS = 52;

/** The magnitude as `mantissa` × 2^`exponent`. */
function binaryParts(value: number): { mantissa: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0]!;
  const biased = Number(bits >> BigInt(FRACTION_BITS));
  const fraction = BigInt.asUintN(FRACTION_BITS, bits);
  const mantissa = biased === 0 ? fraction : fraction | (1n << BigInt(FRACTION_BITS));
  return { mantissa, exponent: Math.max(biased, 1) - 1023 - FRACTION_BITS };
}

function decimal(digits: string, point: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return end === 0 ? ZERO : { digits: digits.slice(0, end), point };
}

function shortestDecimal(magnitude: number): Decimal {
  const [mantissa, exponent] = magnitude.toExponential().split('e') as [string, string];
  return decimal(mantissa.replace('.', ''), Number(exponent) + 1);
}

function exactDecimal(magnitude: number): Decimal {
  const { mantissa, exponent } = binaryParts(magnitude);
  const digits = String(exponent >= 0 ? mantissa << BigInt(exponent) : mantissa * 5n ** BigInt(-exponent));
  return decimal(digits, digits.length + Math.min(exponent, 0));
}

/** Go rounds a tie to even and `toFixed` rounds it up, so the rounding is done here. */
function round(exact: Decimal, count: number): Decimal {
  const { digits, point } = exact;
  if (count >= digits.length) return exact;
  if (count < 0) return ZERO;
  const kept = digits.slice(0, count);
  const dropped = digits.slice(count);
  const roundsUp = dropped === '5' ? /[13579]$/.test(kept) : dropped > '5';
  if (!roundsUp) return decimal(kept, point);
  const raised = String(BigInt(kept) + 1n);
  return decimal(raised, point + raised.length - count);
}

function signedExponent(exponent: number, width: number): string {
  return (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(width, '0');
}

function withFraction(whole: string, fraction: string, places: number): string {
  return places > 0 ? `${whole}.${fraction.padEnd(places, '0')}` : whole;
}

function scientific({ digits, point }: Decimal, places: number): string {
  return `${withFraction(digits[0] ?? '0', digits.slice(1), places)}e${signedExponent(digits ? point - 1 : 0, 2)}`;
}

function positional({ digits, point }: Decimal, places: number): string {
  if (point <= 0) return withFraction('0', '0'.repeat(-point) + digits, places);
  return withFraction(digits.slice(0, point).padEnd(point, '0'), digits.slice(point), places);
}

function general(number: Decimal, exponentLimit: number): string {
  const exponent = number.point - 1;
  return exponent < -4 || exponent >= exponentLimit
    ? scientific(number, number.digits.length - 1)
    : positional(number, number.digits.length - number.point);
}

function formatShortest(magnitude: number, style: 'e' | 'f' | 'g'): string {
  if (style !== 'e' && magnitude >= 1e-4 && magnitude < 1e6) return String(magnitude);
  const number = shortestDecimal(magnitude);
  if (style === 'g') return general(number, 6);
  return style === 'e'
    ? scientific(number, number.digits.length - 1)
    : positional(number, number.digits.length - number.point);
}

function formatRounded(magnitude: number, style: 'e' | 'f' | 'g', precision: number): string {
  const exact = exactDecimal(magnitude);
  if (style === 'e') return scientific(round(exact, precision + 1), precision);
  if (style === 'f') return positional(round(exact, exact.point + precision), precision);
  const significant = Math.max(precision, 1);
  return general(round(exact, significant), significant);
}

function formatHexadecimal(magnitude: number, precision: number): string {
  let { mantissa, exponent } = binaryParts(magnitude);
  if (mantissa === 0n) return `0x${withFraction('0', '', precision)}p+00`;
  const missingBits = FRACTION_BITS + 1 - mantissa.toString(2).length;
  mantissa <<= BigInt(missingBits);
  exponent += FRACTION_BITS - missingBits;
  if (precision >= 0 && precision * 4 < FRACTION_BITS) {
    const shift = BigInt(FRACTION_BITS - precision * 4);
    const justUnderHalf = (1n << (shift - 1n)) - 1n;
    mantissa = ((mantissa + justUnderHalf + ((mantissa >> shift) & 1n)) >> shift) << shift;
    if (mantissa >> BigInt(FRACTION_BITS + 1)) [mantissa, exponent] = [mantissa >> 1n, exponent + 1];
  }
  const fraction = mantissa.toString(16).slice(1).replace(/0+$/, '');
  const places = precision < 0 ? fraction.length : precision;
  return `0x${withFraction('1', fraction, places)}p${signedExponent(exponent, 2)}`;
}

export type FloatStyle = 'e' | 'f' | 'g' | 'x' | 'b';

/** Go's `strconv.FormatFloat`. A precision of -1 asks for the fewest digits that read back the same. */
export function formatFloat(value: number, style: FloatStyle, precision: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const magnitude = Math.abs(value);
  if (style === 'x') return sign + formatHexadecimal(magnitude, precision);
  if (style === 'b') {
    const { mantissa, exponent } = binaryParts(magnitude);
    return `${sign}${mantissa}p${signedExponent(exponent, 1)}`;
  }
  return (
    sign + (precision < 0 ? formatShortest(magnitude, style) : formatRounded(magnitude, style, precision))
  );
}
