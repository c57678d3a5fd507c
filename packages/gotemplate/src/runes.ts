import { isAscii, type ByteString } from './bytes';

export const REPLACEMENT_RUNE = 0xfffd;
const MAX_RUNE = 0x10ffff;

export interface DecodedRune {
  readonly rune: number;
  /** In bytes. */
  readonly size: number;
}

const INVALID: DecodedRune = { rune: REPLACEMENT_RUNE, size: 1 };
const SMALLEST_OF_SIZE = [0, 0, 0x80, 0x800, 0x10000];

export function isValidRune(rune: number): boolean {
  return rune >= 0 && rune <= MAX_RUNE && (rune < 0xd800 || rune > 0xdfff);
}

/** As in Go, a byte that starts no valid sequence is U+FFFD of size 1, and the end is U+FFFD of size 0. */
export function decodeRune(bytes: ByteString, offset = 0): DecodedRune {
  if (offset >= bytes.length) return { rune: REPLACEMENT_RUNE, size: 0 };
  const lead = bytes.charCodeAt(offset);
  if (lead < 0x80) return { rune: lead, size: 1 };
  if (lead < 0xc2 || lead > 0xf4) return INVALID;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let rune = lead & (0x7f >> size);
  for (let index = 1; index < size; index++) {
    const byte = bytes.charCodeAt(offset + index);
    if ((byte & 0xc0) !== 0x80) return INVALID;
    rune = (rune << 6) | (byte & 0x3f);
  }
  return rune >= SMALLEST_OF_SIZE[size]! && isValidRune(rune) ? { rune, size } : INVALID;
}

/** A number that is no character becomes U+FFFD. */
export function encodeRune(rune: number): ByteString {
  if (!isValidRune(rune)) return '\xef\xbf\xbd';
  if (rune < 0x80) return String.fromCharCode(rune);
  const tail = (shift: number): number => 0x80 | ((rune >> shift) & 0x3f);
  if (rune < 0x800) return String.fromCharCode(0xc0 | (rune >> 6), tail(0));
  if (rune < 0x10000) return String.fromCharCode(0xe0 | (rune >> 12), tail(6), tail(0));
  return String.fromCharCode(0xf0 | (rune >> 18), tail(12), tail(6), tail(0));
}

/** Go's `[]rune(bytes)`. */
export function runes(bytes: ByteString): number[] {
  const result: number[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const { rune, size } = decodeRune(bytes, offset);
    result.push(rune);
    offset += size;
  }
  return result;
}

export function countRunes(bytes: ByteString): number {
  if (isAscii(bytes)) return bytes.length;
  let count = 0;
  for (let offset = 0; offset < bytes.length; offset += decodeRune(bytes, offset).size) count++;
  return count;
}

export function takeRunes(bytes: ByteString, count: number): ByteString {
  let end = 0;
  for (let taken = 0; taken < count && end < bytes.length; taken++) end += decodeRune(bytes, end).size;
  return bytes.slice(0, end);
}

/** Go's `unicode.IsPrint`. */
export function isPrintable(rune: number): boolean {
  if (rune < 0x80) return rune >= 0x20 && rune < 0x7f;
  return isValidRune(rune) && /[\p{L}\p{M}\p{N}\p{P}\p{S}]/u.test(String.fromCodePoint(rune));
}
