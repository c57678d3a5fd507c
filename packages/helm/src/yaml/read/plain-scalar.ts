import type { ByteString } from '@nx-manifests/gotemplate';
import { Char, isBreak } from '../syntax/char';
import { FAULTS } from './faults';
import { fold } from './folding';
import type { Reader } from './reader';

/** Whether a scalar without quotes can start at the cursor, where `code` stands. */
export function startsPlain(reader: Reader, code: number, inFlow: boolean): boolean {
  if (code > Char.Backtick && code < Char.OpenBrace) return true;
  switch (code) {
    case Char.Dash:
      return !reader.standsAlone();
    case Char.Question:
    case Char.Colon:
      return !inFlow && !reader.standsAlone();
    default:
      return code > Char.Space && !',[]{}#&*!|>\'"%@`'.includes(String.fromCharCode(code));
  }
}

/**
 * Reads a scalar without quotes, and the space after it. Its continuation lines are indented more than
 * `indent`.
 */
export function readPlain(reader: Reader, indent: number, inFlow: boolean): ByteString {
  const text = reader.text;
  let start = reader.offset;
  let earlier = '';
  for (;;) {
    const end = scanLine(reader, inFlow);
    reader.options.onPlainText?.(start, end);
    reader.canStartEntry = false;
    if (!isBreak(reader.peek()) || !skipToContinuation(reader, indent, inFlow)) {
      return earlier + text.slice(start, end);
    }
    earlier += text.slice(start, end) + fold(text.slice(end, reader.offset));
    start = reader.offset;
  }
}

/** Moves to what stops the scalar on this line, and returns where its last word ends. */
function scanLine(reader: Reader, inFlow: boolean): number {
  const text = reader.text;
  let offset = reader.offset;
  let end = offset;
  for (; ; offset++) {
    const code = text.charCodeAt(offset);
    if (code <= Char.Space) {
      if (code !== Char.Space && code !== Char.Tab) break;
    } else if (stopsPlain(text, offset, code, inFlow)) {
      break;
    } else {
      end = offset + 1;
    }
  }
  reader.offset = offset;
  return end;
}

function stopsPlain(text: ByteString, offset: number, code: number, inFlow: boolean): boolean {
  if (code === Char.Colon) return text.charCodeAt(offset + 1) <= Char.Space;
  if (code === Char.Hash) return text.charCodeAt(offset - 1) <= Char.Space;
  return (
    inFlow &&
    (code === Char.Comma ||
      code === Char.Question ||
      code === Char.OpenBracket ||
      code === Char.CloseBracket ||
      code === Char.OpenBrace ||
      code === Char.CloseBrace)
  );
}

/** Moves from a line's end to the next word, and tells whether it belongs to the same scalar. */
function skipToContinuation(reader: Reader, indent: number, inFlow: boolean): boolean {
  const text = reader.text;
  let { offset, lineStart } = reader;
  let code = text.charCodeAt(offset);
  for (; code <= Char.Space && code !== Char.End; code = text.charCodeAt(++offset)) {
    if (code === Char.Space) continue;
    if (code !== Char.Tab) lineStart = offset + 1;
    else if (offset - lineStart <= indent) reader.fail(FAULTS.tabAfterText, offset);
  }
  reader.offset = offset;
  reader.lineStart = lineStart;
  reader.canStartEntry = true;
  if (code === Char.End || (!inFlow && offset - lineStart <= indent)) return false;
  return !stopsPlain(text, offset, code, inFlow) && !(offset === lineStart && reader.hasMarker(offset));
}
