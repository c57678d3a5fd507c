// Each reader gives `undefined` for a literal that Go refuses.
import type { ByteString } from '../bytes';
import { MAX_INT64, MAX_UINT64, parseFloat64, parseInt64, parseInteger } from '../numerals';
import { decodeRune, encodeRune, isValidRune, runes } from '../runes';
import { Complex } from '../value';
import type { Constant } from './nodes';

const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{3}|[^])|[\x80-\xff]+/g;
const NEEDS_DECODING = /[\\\x80-\xff]/;
const ESCAPED_CONTROLS = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }));

const SMALL_INTEGER = /^(?:0|[1-9]\d{0,14})$/;

function escapedCode(escape: string, delimiter: string): number | undefined {
  const letter = escape[1]!;
  if (escape.length === 2) {
    return letter === '\\' || letter === delimiter ? letter.charCodeAt(0) : ESCAPED_CONTROLS.get(letter);
  }
  const isOctal = letter <= '7';
  const code = isOctal ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16);
  return (isOctal ? code <= 0xff : isValidRune(code)) ? code : undefined;
}

export function readString(literal: ByteString): ByteString | undefined {
  const body = literal.slice(1, -1);
  if (literal[0] === '`') return body.replaceAll('\r', '');
  if (!NEEDS_DECODING.test(body)) return body;
  let isValid = true;
  const result = body.replace(ESCAPE, (match) => {
    if (match[0] !== '\\') return runes(match).map(encodeRune).join('');
    const code = escapedCode(match, '"');
    isValid &&= code !== undefined;
    return /^\\u/i.test(match) ? encodeRune(code ?? 0) : String.fromCharCode(code ?? 0);
  });
  return isValid ? result : undefined;
}

export function readCharacter(literal: ByteString): Constant | undefined {
  const body = literal.slice(1, -1);
  const { rune, size } = decodeRune(body);
  let code = size > 0 && size === body.length ? rune : undefined;
  if (body[0] === '\\') code = body.match(ESCAPE)?.[0] === body ? escapedCode(body, "'") : undefined;
  return code === undefined ? undefined : { value: BigInt(code), integer: BigInt(code), real: code };
}

/** Without a sign, a literal may be as large as a `uint64`. */
function readInteger(text: string): bigint | undefined {
  if (/^[+-]/.test(text)) return parseInt64(text);
  const integer = parseInteger(text);
  return integer !== undefined && integer <= MAX_UINT64 ? integer : undefined;
}

function fromReal(value: Constant['value'], real: number): Constant {
  return {
    value,
    real,
    integer: Number.isInteger(real) && Math.abs(real) <= 2 ** 63 ? BigInt(real) : undefined,
  };
}

function readComplex(text: string): Constant | undefined {
  const split = text.search(/(?<=[^eEpP])[+-]/);
  const real = split < 0 ? 0 : parseFloat64(text.slice(0, split));
  const imaginary = parseFloat64(text.slice(Math.max(split, 0), -1));
  if (real === undefined || imaginary === undefined) return undefined;
  const value = new Complex(real, imaginary);
  return imaginary === 0 ? fromReal(value, real) : { value };
}

export function readNumber(text: string): Constant | undefined {
  if (SMALL_INTEGER.test(text)) return { value: BigInt(text), integer: BigInt(text), real: Number(text) };
  if (text.endsWith('i')) return readComplex(text);
  const integer = readInteger(text);
  if (integer === undefined) {
    const real = /[.ep]/i.test(text) ? parseFloat64(text) : undefined;
    return real === undefined ? undefined : fromReal(real, real);
  }
  const real = Number(integer);
  // Go takes the digit `e` of a signed hexadecimal integer for an exponent.
  if (/^[+-].*e/i.test(text)) return { value: real, integer, real };
  return { value: integer <= MAX_INT64 ? integer : undefined, integer, real };
}
