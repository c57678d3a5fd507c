import type { ByteString } from '@nx-manifests/gotemplate';
import { Char, isBlank, isBreak } from '../syntax/char';
import { FAULTS } from './faults';
import { breaksIn, fold } from './folding';
import type { Reader } from './reader';

const HEADER = /[|>](?:([-+])(\d)?|(\d)([-+])?)?[ \t]*/y;

/** Reads a `|` or `>` block that belongs to a collection at column `parentIndent`. */
export function readBlockScalar(reader: Reader, parentIndent: number): ByteString {
  const text = reader.text;
  const folds = reader.peek() === Char.Greater;
  const { chomping, extraIndent } = readHeader(reader);
  const indent = extraIndent ? Math.max(parentIndent, 0) + extraIndent : detectIndent(reader, parentIndent);

  let value = '';
  let followsProse = false;
  let gap = readGap(reader, indent);
  while (reader.column() === indent && reader.peek() !== Char.End) {
    // In a `>` block, the breaks between two lines without extra indent are folded, as in any other scalar.
    const isProse = folds && !isBlank(reader.peek());
    const start = reader.offset;
    reader.offset = reader.lineEnd(start);
    value += (isProse && followsProse ? fold(gap) : breaksIn(gap)) + text.slice(start, reader.offset);
    followsProse = isProse;
    gap = readGap(reader, indent);
  }
  reader.canStartEntry = true;
  if (chomping !== '-' && gap === '' && reader.peek() === Char.End) reader.options.onOpenBlockScalar?.();
  if (chomping === '+') return value + breaksIn(gap);
  return chomping === '-' || value === '' ? value : value + breaksIn(gap.charAt(0));
}

function readHeader(reader: Reader): { chomping: string | undefined; extraIndent: number } {
  HEADER.lastIndex = reader.offset;
  const match = HEADER.exec(reader.text) ?? reader.fail(FAULTS.textAfterHeader);
  const digit = match[2] ?? match[3];
  if (digit === '0') reader.fail(FAULTS.zeroIndent);
  reader.offset = HEADER.lastIndex;
  if (reader.peek() === Char.Hash) reader.offset = reader.lineEnd(reader.offset);
  if (readBreak(reader) === '' && reader.peek() !== Char.End) reader.fail(FAULTS.textAfterHeader);
  return { chomping: match[1] ?? match[4], extraIndent: Number(digit ?? 0) };
}

/** The widest indent up to the first line with text. Lines of spaces alone count too. */
function detectIndent(reader: Reader, parentIndent: number): number {
  let widest = Math.max(parentIndent + 1, 1);
  for (let offset = reader.offset, width = 0; ; offset++) {
    const code = reader.text.charCodeAt(offset);
    if (code === Char.Space) widest = Math.max(widest, ++width);
    else if (isBreak(code)) width = 0;
    else return code === Char.Tab ? reader.fail(FAULTS.tabInBlockScalar, offset) : widest;
  }
}

function readBreak(reader: Reader): string {
  if (!isBreak(reader.peek())) return '';
  reader.lineStart = ++reader.offset;
  return reader.text.charAt(reader.offset - 1);
}

/** Reads the line breaks up to the next line with text, and moves past that line's indent. */
function readGap(reader: Reader, indent: number): string {
  for (let breaks = ''; ; breaks += readBreak(reader)) {
    const limit = reader.lineStart + indent;
    while (reader.offset < limit && reader.peek() === Char.Space) reader.offset++;
    if (reader.offset < limit && reader.peek() === Char.Tab) reader.fail(FAULTS.tabInBlockScalar);
    if (!isBreak(reader.peek())) return breaks;
  }
}
