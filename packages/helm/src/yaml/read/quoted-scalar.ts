import { toBytes, type ByteString } from '@nx-manifests/gotemplate';
import { Char, isBlank, isBreak } from '../syntax/char';
import { ESCAPED_CHARACTERS } from '../syntax/escapes';
import { FAULTS } from './faults';
import { breaksIn, fold } from './folding';
import type { Reader } from './reader';

const HEX_DIGIT_COUNTS: Record<string, number | undefined> = { x: 2, u: 4, U: 8 };
const SELF_ESCAPING = " \t'";

/** Reads a scalar in single or double quotes. Helm does not mind how its further lines are indented. */
export function readQuoted(reader: Reader, quote: number): ByteString {
  const text = reader.text;
  const opening = reader.offset++;
  let value = '';
  for (;;) {
    const start = reader.offset;
    let end = start;
    let code = text.charCodeAt(end);
    while (code !== quote && isLiteral(code, quote)) code = text.charCodeAt(++end);
    reader.offset = end;

    if (code === quote) {
      value += text.slice(start, end);
      reader.offset++;
      if (quote !== Char.Quote || reader.peek() !== Char.Quote) break;
      value += "'";
      reader.offset++;
    } else if (code === Char.Backslash) {
      value += text.slice(start, end) + readEscape(reader, opening);
    } else if (code === Char.End) {
      reader.fail(FAULTS.unclosedQuote, opening, end);
    } else {
      while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
      value += text.slice(start, end) + fold(readLineBreaks(reader, opening));
    }
  }
  reader.canStartEntry = false;
  return value;
}

function isLiteral(code: number, quote: number): boolean {
  if (code === Char.Backslash) return quote === Char.Quote;
  return code >= Char.Space || code === Char.Tab;
}

function readLineBreaks(reader: Reader, opening: number): string {
  const start = reader.offset;
  for (let code = reader.peek(); isBlank(code) || isBreak(code); code = reader.peek()) {
    reader.offset++;
    if (isBreak(code)) reader.lineStart = reader.offset;
  }
  if (reader.column() === 0 && reader.hasMarker(reader.offset)) {
    reader.fail(FAULTS.markerInQuotes, opening, reader.offset);
  }
  return reader.text.slice(start, reader.offset);
}

function readEscape(reader: Reader, opening: number): ByteString {
  const start = reader.offset++;
  if (isBreak(reader.peek())) return breaksIn(readLineBreaks(reader, opening).slice(1));
  const letter = reader.text.charAt(reader.offset++);
  const character = SELF_ESCAPING.includes(letter) ? letter : ESCAPED_CHARACTERS.get(letter);
  if (character !== undefined) return toBytes(character);

  const count = HEX_DIGIT_COUNTS[letter] ?? reader.fail(FAULTS.unknownEscape, start);
  const digits = reader.text.slice(reader.offset, (reader.offset += count));
  if (!/^[\da-f]+$/i.test(digits)) reader.fail(FAULTS.shortEscape, start);
  const code = parseInt(digits, 16);
  if ((code >= 0xd800 && code <= 0xdfff) || code > 0x10ffff) reader.fail(FAULTS.invalidEscape, start);
  return toBytes(String.fromCodePoint(code));
}
