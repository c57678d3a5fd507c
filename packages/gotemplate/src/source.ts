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

export function positionAt(source: Source, offset: number): Position {
  const { text } = source;
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return { source, offset, line, column: countRunes(text.slice(lineStart, offset)) + 1 };
}
