import { toBytes, type ByteString } from '@nx-manifests/gotemplate';
import { SECOND, zeroPad } from './calendar';

export const MICROSECOND = 1000n;
export const MILLISECOND = 1_000_000n;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;

const UNITS = new Map([
  ['ns', 1n],
  ['us', MICROSECOND],
  [toBytes('\u00b5s'), MICROSECOND],
  [toBytes('\u03bcs'), MICROSECOND],
  ['ms', MILLISECOND],
  ['s', SECOND],
  ['m', MINUTE],
  ['h', HOUR],
]);

/** Nanoseconds from text such as `-1h30.5m`, or undefined if it is malformed or overflows. */
export function parseDuration(text: ByteString): bigint | undefined {
  const unsigned = text.replace(/^[+-]/, '');
  if (unsigned === '0') return 0n;
  const term = /(\d*)(?:\.(\d*))?([^\d.]+)/y;
  let total = 0n;
  do {
    const [, whole = '', fraction = '', unitName = ''] = term.exec(unsigned) ?? [];
    const unit = UNITS.get(unitName);
    if (unit === undefined || whole + fraction === '') return undefined;
    // Go keeps the digits that fit in 63 bits and scales them in floating point. That can change the last
    // digit of the result.
    const digits = fraction.slice(0, BigInt(fraction.slice(0, 19)) > 2n ** 63n ? 18 : 19);
    total += BigInt(whole) * unit + BigInt(Math.trunc(Number(digits) * (Number(unit) / 10 ** digits.length)));
  } while (term.lastIndex < unsigned.length);
  const signed = text.startsWith('-') ? -total : total;
  return BigInt.asIntN(64, signed) === signed ? signed : undefined;
}

export function formatDuration(nanoseconds: bigint): ByteString {
  if (nanoseconds === 0n) return '0s';
  if (nanoseconds < 0n) return `-${formatDuration(-nanoseconds)}`;
  if (nanoseconds < MICROSECOND) return `${nanoseconds}ns`;
  if (nanoseconds < MILLISECOND) return decimal(nanoseconds, MICROSECOND) + toBytes('\u00b5s');
  if (nanoseconds < SECOND) return `${decimal(nanoseconds, MILLISECOND)}ms`;
  const hours = nanoseconds >= HOUR ? `${nanoseconds / HOUR}h` : '';
  const minutes = nanoseconds >= MINUTE ? `${(nanoseconds % HOUR) / MINUTE}m` : '';
  return `${hours}${minutes}${decimal(nanoseconds % MINUTE, SECOND)}s`;
}

function decimal(amount: bigint, unit: bigint): string {
  const fraction = zeroPad(amount % unit, String(unit).length - 1).replace(/0+$/, '');
  return `${amount / unit}${fraction && `.${fraction}`}`;
}

const DAY = 24n * HOUR;
const ROUGH_UNITS = Object.entries({ y: 365n * DAY, mo: 30n * DAY, d: DAY, h: HOUR, m: MINUTE, s: SECOND });

/** In the largest unit that the duration exceeds, so exactly one hour is `60m`. */
export function formatRoughDuration(nanoseconds: bigint): ByteString {
  const size = nanoseconds < 0n ? -nanoseconds : nanoseconds;
  const [name, unit] = ROUGH_UNITS.find(([, unit]) => size > unit) ?? [];
  return unit === undefined ? '0s' : `${size / unit}${name}`;
}
