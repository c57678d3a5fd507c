import type { ByteString } from './bytes';
import { countRunes } from './runes';

export interface Source {
  /** The file, for errors. Not the name that the template is registered under. */
  readonly name: string;
  readonly text: ByteString;
}

export interface Position {
  readonly source: Source;
  /** In bytes, from 0. */
  readonly offset: number;
  /** From 1. */
  readonly line: number;
  /** In characters, from 1. */
  readonly column: number;
}

/** Cached, because a warning may ask for a position on every round of a loop. */
const lineStarts = new WeakMap<Source, number[]>();

function lineStartsOf(source: Source): number[] {
  let starts = lineStarts.get(source);
  if (!starts) {
    lineStarts.set(source, (starts = [0]));
    for (let start = 0; (start = source.text.indexOf('\n', start) + 1) > 0;) starts.push(start);
  }
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStartsOf(source);
  let line = 1;
  for (let last = starts.length; line < last;) {
    const middle = (line + last) >> 1;
    if (starts[middle]! <= offset) line = middle + 1;
    else last = middle;
  }
  return { source, offset, line, column: countRunes(source.text.slice(starts[line - 1], offset)) + 1 };
}
