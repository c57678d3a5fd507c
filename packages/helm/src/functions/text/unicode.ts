import { decodeRune, isAscii, toBytes, toText, type ByteString } from '@nx-manifests/gotemplate';
import { checkCharacterCount } from '../../limits';

/** Each UTF-8 sequence, and each byte outside one. */
export function characters(bytes: ByteString): ByteString[] {
  checkCharacterCount(bytes.length);
  const result: ByteString[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const { size } = decodeRune(bytes, offset);
    result.push(bytes.slice(offset, offset + size));
    offset += size;
  }
  return result;
}

/** As Go decodes: every single invalid byte becomes U+FFFD. */
export function decodeText(bytes: ByteString): string {
  if (isAscii(bytes)) return bytes;
  const text = toText(bytes);
  return text.includes('\ufffd') ? characters(bytes).map(toText).join('') : text;
}

export function editAsText(bytes: ByteString, edit: (text: string) => string): ByteString {
  checkCharacterCount(bytes.length);
  return toBytes(edit(decodeText(bytes)));
}

// Go maps one character to one character. JavaScript may give several, as in `ß` to `SS`.

export function upperOf(character: string): string {
  const upper = character.toUpperCase();
  if (upper.length === character.length) return knownToGo(character, upper);
  const code = character.charCodeAt(0);
  if (/[\u1f80-\u1f87\u1f90-\u1f97\u1fa0-\u1fa7]/.test(character)) return String.fromCharCode(code + 8);
  return /[\u1fb3\u1fc3\u1ff3]/.test(character) ? String.fromCharCode(code + 9) : character;
}

export function lowerOf(character: string): string {
  return character === 'İ' ? 'i' : knownToGo(character, character.toLowerCase());
}

/** Differs from upper case for Georgian, which has no capitals in titles, and for digraphs such as `ǆ`. */
export function titleOf(character: string): string {
  if (/[\u10d0-\u10ff]/.test(character)) return character;
  const upper = upperOf(character);
  return /[\u01c4\u01c7\u01ca\u01f1]/.test(upper) ? String.fromCharCode(upper.charCodeAt(0) + 1) : upper;
}

/** Letters with case that came after Unicode 15, which is the version in Helm's Go. */
const NEWER_LETTER =
  /[\u1c89\u1c8a\ua7cb-\ua7cf\ua7d2\ua7d4\ua7da-\ua7dc\u{10d50}-\u{10d85}\u{16ea0}-\u{16ed3}]/u;

function knownToGo(character: string, mapped: string): string {
  return NEWER_LETTER.test(character + mapped) ? character : mapped;
}
