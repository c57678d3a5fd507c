import { MAX_INT64, MAX_UINT64, MIN_INT64, type ByteString } from '@nx-manifests/gotemplate';
import { Char, isDigit } from './char';

/** Integers are `bigint` and floats `number`. */
export type Scalar = null | boolean | number | bigint | ByteString;

const SPELLINGS: [Scalar, string][] = [
  [true, 'y Y yes Yes YES true True TRUE on On ON'],
  [false, 'n N no No NO false False FALSE off Off OFF'],
  [null, '~ null Null NULL'],
  [NaN, '.nan .NaN .NAN'],
  [Infinity, '.inf .Inf .INF +.inf +.Inf +.INF'],
  [-Infinity, '-.inf -.Inf -.INF'],
];
const WORDS = new Map(SPELLINGS.flatMap(([value, words]) => words.split(' ').map((word) => [word, value])));
const LONGEST_WORD = 5;

const SMALL_INTEGER = /^[1-9]\d{0,17}$/;
const INTEGER = /^([-+]?)(0x[\da-f]+|0o?[0-7]+|0b[01]+|[1-9]\d*|0)$/i;
const BINARY_WITH_INNER_SIGN = /^0b([-+])([01]+)$/;
const FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i;
const FRACTION = /^\.\d+(_\d+)*(e[-+]?\d+(_\d+)*)?$/i;
const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(\d\d?):(\d\d?):(\d\d?)(?:[.,]\d+)?(Z|[-+](\d\d):(\d\d))?)?$/;

/** What a scalar without quotes means. Dates stay text. */
export function resolvePlain(text: ByteString): Scalar {
  if (text === '') return null;
  if (text.length <= LONGEST_WORD) {
    const word = WORDS.get(text);
    if (word !== undefined) return word;
  }
  const first = text.charCodeAt(0);
  if (first > Char.Nine) return text;
  if (isDigit(first) || first === Char.Dash || first === Char.Plus) return resolveNumber(text) ?? text;
  return first === Char.Dot && FRACTION.test(text) ? (finiteFloat(text.replaceAll('_', '')) ?? text) : text;
}

function resolveNumber(text: ByteString): bigint | number | undefined {
  if (SMALL_INTEGER.test(text)) return BigInt(text);
  const digits = text.includes('_') ? text.replaceAll('_', '') : text;
  return resolveInteger(digits) ?? (FLOAT.test(digits) ? finiteFloat(digits) : undefined);
}

function resolveInteger(text: string): bigint | undefined {
  const match = INTEGER.exec(text.startsWith('0b') ? text.replace(BINARY_WITH_INNER_SIGN, '$10b$2') : text);
  if (!match) return undefined;
  const [, sign, digits = ''] = match;
  if (/^[1-9]\d{20}/.test(digits)) return undefined;
  const size = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  if (sign === '-') return -size >= MIN_INT64 ? -size : undefined;
  return size <= (sign ? MAX_INT64 : MAX_UINT64) ? size : undefined;
}

function finiteFloat(text: string): number | undefined {
  const value = Number(text);
  return Number.isFinite(value) ? value : undefined;
}

export function isTimestamp(text: ByteString): boolean {
  const match = TIMESTAMP.exec(text);
  if (!match) return false;
  const field = (index: number): number => Number(match[index] ?? 0);
  // A timestamp has a time zone if, and only if, it has a `T`.
  if ((match[4]?.toUpperCase() === 'T') !== (match[8] !== undefined)) return false;
  // The calendar repeats every 400 years, and `Date` would read years below 100 as 19xx.
  const date = new Date(Date.UTC(2000 + (field(1) % 400), field(2) - 1, field(3)));
  const isDate = date.getUTCMonth() === field(2) - 1 && date.getUTCDate() === field(3);
  return isDate && field(5) < 24 && field(6) < 60 && field(7) < 60 && field(9) <= 24 && field(10) <= 60;
}
