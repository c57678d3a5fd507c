import type { ByteString } from '../bytes';
import { decodeRune } from '../runes';

const WORD = 1;
const TERMINATOR = 2;
const CLASSES = Uint8Array.from({ length: 0x80 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /\w/.test(character) ? WORD : /[ \t\r\n.,|:()]/.test(character) ? TERMINATOR : 0;
});

export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function skipSpaces(text: ByteString, start: number): number {
  let offset = start;
  while (offset < text.length && isSpace(text.charCodeAt(offset))) offset++;
  return offset;
}

/** The end of the letters, digits and underscores at `start`, in any script. */
export function skipWord(text: ByteString, start: number): number {
  let offset = start;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (code < 0x80) {
      if (CLASSES[code] !== WORD) break;
      offset++;
    } else {
      const { rune, size } = decodeRune(text, offset);
      if (!/[\p{L}\p{Nd}]/u.test(String.fromCodePoint(rune))) break;
      offset += size;
    }
  }
  return offset;
}

/** Whether a name may end before `offset`. */
export function endsWord(text: ByteString, offset: number): boolean {
  return (
    offset >= text.length || CLASSES[text.charCodeAt(offset)] === TERMINATOR || text.startsWith('}}', offset)
  );
}

export function describeCharacter(text: ByteString, offset: number): string {
  const { rune } = decodeRune(text, offset);
  const codePoint = `U+${rune.toString(16).toUpperCase().padStart(4, '0')}`;
  return rune < 0x20 ? codePoint : `"${String.fromCodePoint(rune)}" (${codePoint})`;
}
