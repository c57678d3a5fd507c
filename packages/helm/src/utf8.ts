import { isUtf8 } from 'node:buffer';
import { isAscii, type ByteString } from '@nx-manifests/gotemplate';

const REPLACEMENT_CHARACTER = '\xef\xbf\xbd';
export const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** Matches a whole non-ASCII character. The group matches a byte that is not part of any character. */
const CHARACTER_OR_STRAY_BYTE =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|([\x80-\xff])/g;

export function isValidUtf8(bytes: ByteString): boolean {
  return isAscii(bytes) || isUtf8(Buffer.from(bytes, 'latin1'));
}

/** The offset of the first byte that is not UTF-8, or -1. */
export function findInvalidByte(bytes: ByteString): number {
  if (isValidUtf8(bytes)) return -1;
  for (const match of bytes.matchAll(CHARACTER_OR_STRAY_BYTE)) if (match[1]) return match.index;
  return -1;
}

/** Go replaces each stray byte, where Node replaces a whole broken sequence at once. */
export function replaceInvalidBytes(bytes: ByteString, replacement = REPLACEMENT_CHARACTER): ByteString {
  if (isValidUtf8(bytes)) return bytes;
  return bytes.replace(CHARACTER_OR_STRAY_BYTE, (character, stray) => (stray ? replacement : character));
}

export function countCharacters(bytes: ByteString): number {
  let count = 0;
  for (let index = 0; index < bytes.length; index++) if ((bytes.charCodeAt(index) & 0xc0) !== 0x80) count++;
  return count;
}
