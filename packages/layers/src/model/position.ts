import type { Code, SourceLocation } from '@nx-manifests/core';
import { LayerError } from '../error';

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** Lines and columns are worked out only when something is reported. */
export interface Position {
  readonly file: SourceFile;
  readonly offset: number;
}

export function locationOf({ file, offset }: Position): SourceLocation {
  const lines = file.text.slice(0, offset).split('\n');
  return { file: file.path, line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
}

export function lineTextAt({ file, offset }: Position): string {
  const start = offset === 0 ? 0 : file.text.lastIndexOf('\n', offset - 1) + 1;
  const end = file.text.indexOf('\n', offset);
  return file.text.slice(start, end < 0 ? undefined : end);
}

/** Includes the source line. Use it only for lines of code, since a line of data may hold a secret. */
export function locationWithText(at: Position): SourceLocation {
  return { ...locationOf(at), lineText: lineTextAt(at) };
}

export function errorAt(at: Position, code: Code, message: string, notes: string[] = []): LayerError {
  return new LayerError({ code, message, location: locationOf(at), ...(notes.length > 0 && { notes }) });
}
