import { toBytes, type ByteString } from '@nx-manifests/gotemplate';
import { MAX_TEXT_PIECES } from '../../limits';
import { YamlError } from '../syntax/error';
import { countPieces } from '../syntax/pieces';
import { BYTE_ORDER_MARK, countCharacters, findInvalidByte } from '../../utf8';

const UNUSUAL_BYTE = /[^\t\n -~]/;
const FORBIDDEN_CHARACTER = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]|\xc2[\x80-\x84\x86-\x9f]|\xef\xbf[\xbe\xbf]/;
const OTHER_LINE_END = /\r\n?|\xc2\x85/g;
const UNMARKED_UTF16 = /^(?:[^\0]\0(?:[^\0]\0|$)|\0[^\0](?:\0[^\0]|$))/;

/** A text file's content as UTF-8 without a byte-order mark. */
export function decodeFile(buffer: Buffer): ByteString {
  return decode(buffer.toString('latin1'));
}

/**
 * Checks the text and prepares it for the reader. Every line break becomes one character, and `Char.End` is
 * appended. Loops then need no bounds check, and any character code up to that of a space ends a word.
 */
export function prepareText(bytes: ByteString): ByteString {
  if (bytes.length > MAX_TEXT_PIECES && countPieces(bytes) > MAX_TEXT_PIECES) {
    throw new YamlError(`the text has more than the limit of ${MAX_TEXT_PIECES} lines and escapes`, 1, 1);
  }
  if (!UNUSUAL_BYTE.test(bytes)) return withEnd(bytes);
  const text = decode(bytes).replace(OTHER_LINE_END, '\n');
  const forbidden = text.search(FORBIDDEN_CHARACTER);
  if (forbidden >= 0) {
    const message = 'the text holds a control character; write it as an escape in double quotes';
    throw errorAfter(text.slice(0, forbidden), message, 'control characters are not allowed');
  }
  return withEnd(text.replaceAll('\xe2\x80\xa8', '\v').replaceAll('\xe2\x80\xa9', '\f'));
}

/** `join` makes one flat string. With `+`, the reader would follow a pointer for each character. */
function withEnd(text: ByteString): ByteString {
  return [text, '\0\0'].join('');
}

/** Ended by LF, CRLF or a lone CR. */
export function linesOf(text: ByteString): ByteString[] {
  return text.split(/\r\n?|\n/);
}

/** Undoes `prepareText` for line breaks that end up in a value. */
export function restoreBreaks(breaks: string): ByteString {
  return breaks.replaceAll('\v', '\xe2\x80\xa8').replaceAll('\f', '\xe2\x80\xa9');
}

function decode(bytes: ByteString): ByteString {
  if (bytes.startsWith('\xff\xfe\0\0') || bytes.startsWith('\0\0\xfe\xff')) {
    throw errorAfter('', 'the text is UTF-32; save it as UTF-8', 'control characters are not allowed');
  }
  if (bytes.startsWith('\xff\xfe') || bytes.startsWith('\xfe\xff')) return decodeUtf16(bytes);
  if (UNMARKED_UTF16.test(bytes)) {
    const message = 'the text looks like UTF-16 without a byte-order mark; save it as UTF-8';
    throw errorAfter('', message, 'control characters are not allowed');
  }
  const text = bytes.startsWith(BYTE_ORDER_MARK) ? bytes.slice(BYTE_ORDER_MARK.length) : bytes;
  const invalid = findInvalidByte(text);
  if (invalid < 0) return text;
  const message = 'the text is not valid UTF-8; it may be in an older encoding, so save it as UTF-8';
  throw errorAfter(text.slice(0, invalid), message, describeInvalidByte(text.slice(invalid)));
}

function decodeUtf16(bytes: ByteString): ByteString {
  const units = Buffer.from(bytes.slice(2, bytes.length - (bytes.length % 2)), 'latin1');
  const text = (bytes.startsWith('\xfe') ? units.swap16() : units).toString('utf16le');
  const broken = text.search(/\p{Surrogate}/u);
  if (broken < 0 && bytes.length % 2 === 0) return toBytes(text);
  const before = toBytes(broken < 0 ? text : text.slice(0, broken));
  throw errorAfter(before, 'the text holds half a UTF-16 character', 'incomplete UTF-16 character');
}

function describeInvalidByte(rest: ByteString): string {
  const length = Math.clz32(~rest.charCodeAt(0) << 24);
  if (length < 2 || length > 4) return 'invalid leading UTF-8 octet';
  if (rest.length < length) return 'incomplete UTF-8 octet sequence';
  if (/[^\x80-\xbf]/.test(rest.slice(1, length))) return 'invalid trailing UTF-8 octet';
  return /^[\xed\xf4-\xf7]/.test(rest) ? 'invalid Unicode character' : 'invalid length of a UTF-8 sequence';
}

function errorAfter(before: ByteString, message: string, helmText: string): YamlError {
  const lines = linesOf(before);
  return new YamlError(message, lines.length, countCharacters(lines.at(-1) ?? '') + 1, `yaml: ${helmText}`);
}
