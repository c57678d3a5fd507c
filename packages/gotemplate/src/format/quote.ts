import type { ByteString } from '../bytes';
import { decodeRune, encodeRune, isPrintable, isValidRune, REPLACEMENT_RUNE } from '../runes';

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;
const ESCAPED_RUN = /[\x00-\x1f"\\\x7f]|[\x80-\xff]+/g;
const CONTROL_LETTERS = 'abtnvfr';
const BELL = 7;
const BYTE_ORDER_MARK = 0xfeff;

function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, '0');
}

function escapeRune(rune: number, delimiter: string, asciiOnly: boolean): ByteString {
  const bytes = encodeRune(rune);
  if (bytes === delimiter || bytes === '\\') return `\\${bytes}`;
  if (isPrintable(rune) && (!asciiOnly || rune < 0x80)) return bytes;
  const letter = CONTROL_LETTERS[rune - BELL];
  if (letter) return `\\${letter}`;
  if (rune < 0x80) return `\\x${hex(rune, 2)}`;
  return rune < 0x10000 ? `\\u${hex(rune, 4)}` : `\\U${hex(rune, 8)}`;
}

function escapeRun(run: ByteString, asciiOnly: boolean): ByteString {
  let result = '';
  for (let offset = 0; offset < run.length;) {
    const { rune, size } = decodeRune(run, offset);
    const isStrayByte = rune === REPLACEMENT_RUNE && size === 1;
    result += isStrayByte ? `\\x${hex(run.charCodeAt(offset), 2)}` : escapeRune(rune, '"', asciiOnly);
    offset += size;
  }
  return result;
}

/** Go's `strconv.Quote`. */
export function quote(bytes: ByteString): ByteString {
  if (!NEEDS_ESCAPE.test(bytes)) return `"${bytes}"`;
  return `"${bytes.replace(ESCAPED_RUN, (run) => escapeRun(run, false))}"`;
}

export function quoteToAscii(bytes: ByteString): ByteString {
  return `"${bytes.replace(ESCAPED_RUN, (run) => escapeRun(run, true))}"`;
}

export function quoteRune(rune: number, asciiOnly: boolean): ByteString {
  return `'${escapeRune(isValidRune(rune) ? rune : REPLACEMENT_RUNE, "'", asciiOnly)}'`;
}

/** Whether the text can stand between backquotes, on one line and unchanged. */
export function canBackquote(bytes: ByteString): boolean {
  if (/[\x00-\x08\x0a-\x1f`\x7f]/.test(bytes)) return false;
  for (let offset = 0; offset < bytes.length;) {
    const { rune, size } = decodeRune(bytes, offset);
    if (rune === BYTE_ORDER_MARK || (rune === REPLACEMENT_RUNE && size === 1)) return false;
    offset += size;
  }
  return true;
}
