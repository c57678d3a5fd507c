// Each reader gives `undefined` for a literal that Go refuses.
import type { ByteString } from '../bytes';
import { decodeRune, encodeRune, isValidRune, runes } from '../runes';
import { Complex } from '../value';
import type { Constant } from './nodes';

const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{3}|[^])|[\x80-\xff]+/g;
const NEEDS_DECODING = /[\\\x80-\xff]/;
const ESCAPED_CONTROLS = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }));

const SMALL_INTEGER = /^(?:0|[1-9]\d{0,14})$/;
const INTEGER = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i;
const DECIMAL_FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEX_FLOAT = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;
const INT_LIMIT = 2n ** 63n;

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

/** An underscore may stand between two digits, or between a base prefix and a digit. */
function withoutUnderscores(text: string): string {
  const separator = /^[+-]?0x/i.test(text) ? /(?<=[\da-fx])_(?=[\da-f])/gi : /(?<=[\dob])_(?=\d)/gi;
  return text.replace(separator, '');
}

function readInteger(text: string): bigint | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const magnitude = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const integer = sign === '-' ? -magnitude : magnitude;
  return integer >= -INT_LIMIT && integer < (sign ? INT_LIMIT : 2n * INT_LIMIT) ? integer : undefined;
}

function readFloat(text: string): number | undefined {
  const [, sign, whole, fraction = '', exponent] = HEX_FLOAT.exec(text) ?? [];
  let real = DECIMAL_FLOAT.test(text) ? Number(text) : NaN;
  if (exponent !== undefined) {
    real =
      Number(`0x${whole}${fraction}`) *
      2 ** (Number(exponent) - 4 * fraction.length) *
      (sign === '-' ? -1 : 1);
  }
  return Number.isFinite(real) ? real : undefined;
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
  const real = split < 0 ? 0 : readFloat(text.slice(0, split));
  const imaginary = readFloat(text.slice(Math.max(split, 0), -1));
  if (real === undefined || imaginary === undefined) return undefined;
  const value = new Complex(real, imaginary);
  return imaginary === 0 ? fromReal(value, real) : { value };
}

export function readNumber(literal: string): Constant | undefined {
  if (SMALL_INTEGER.test(literal))
    return { value: BigInt(literal), integer: BigInt(literal), real: Number(literal) };
  const text = withoutUnderscores(literal);
  if (text.endsWith('i')) return readComplex(text);
  const integer = readInteger(text);
  if (integer === undefined) {
    const real = /[.ep]/i.test(text) ? readFloat(text) : undefined;
    return real === undefined ? undefined : fromReal(real, real);
  }
  const real = Number(integer);
  // Go takes the digit `e` of a signed hexadecimal integer for an exponent.
  if (/^[+-].*e/i.test(text)) return { value: real, integer, real };
  return { value: integer < INT_LIMIT ? integer : undefined, integer, real };
}
