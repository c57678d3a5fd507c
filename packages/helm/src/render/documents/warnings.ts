import type { Diagnostic, SourceLocation } from '@nx-manifests/core';
import { toText, type ByteString } from '@nx-manifests/gotemplate';
import type { ChartFile } from '../../chart/chart';
import { linesOf, strayNoBreakSpaces } from '../../yaml';
import { excerpt } from './excerpt';
import { firstFew } from '../../summarise';

/** The template or the file in `crds/` that a document was made from. */
export type Origin = Pick<ChartFile, 'path' | 'bytes'>;

/** The lines count within `text`, a document that `file` rendered. */
export function repeatedKeys(file: Origin, text: ByteString, lines: Map<ByteString, number>): Diagnostic[] {
  return firstFew([...lines], ([key, line]) => repeatedKey(file, text, key, line));
}

function repeatedKey(file: Origin, text: ByteString, key: ByteString, line: number): Diagnostic {
  return {
    code: 'repeated-key',
    message: `the key '${toText(key)}' is rendered twice in one map; only the last one counts`,
    location: sourceOf(file, text, line),
    notes: ['it rendered as:', ...excerpt(text, line)],
  };
}

export function ignoredText(file: Origin, text: ByteString, line: number): Diagnostic {
  return {
    code: 'ignored-text',
    message: `the rendered document ends before this line, and the rest is ignored; ${adviceOnEarlyEnd(text)}`,
    location: sourceOf(file, text, line),
    notes: ['it rendered as:', ...excerpt(text, line)],
  };
}

export function noBreakSpaces(file: Origin, text: ByteString): Diagnostic[] {
  return firstFew(strayNoBreakSpaces(text), ({ message, line }) => ({
    code: 'no-break-space',
    message,
    location: sourceOf(file, text, line),
    notes: ['it rendered as:', ...excerpt(text, line)],
  }));
}

function adviceOnEarlyEnd(text: ByteString): string {
  if (text.includes('\r---'))
    return "Helm sees no '---' after a lone CR, so save the templates with LF or CRLF";
  return /^\.\.\.\s/m.test(text) ? "write '---' in place of '...'" : 'check the indents';
}

export function unknownHook(file: Origin, text: ByteString, event: string): Diagnostic {
  const line = linesOf(text).findIndex((content) => /helm\.sh\/hook["']?\s*:/.test(content)) + 1;
  return {
    code: 'unknown-hook',
    message: `Helm does not know the hook '${event}', so this resource is left out`,
    location: sourceOf(file, text, line),
  };
}

/**
 * Finds the line of `file` that a line of output came from. Rendering does not record that. So unless the
 * file contains the document unchanged, the line is searched for by its key.
 */
function sourceOf(file: Origin, text: ByteString, line: number): SourceLocation {
  const [before, ...after] = file.bytes().split(text, 3);
  if (after.length === 1) return { file: file.path, line: linesOf(before ?? '').length + line - 1 };
  const start = /^.*?:/.exec(linesOf(text)[line - 1] ?? '')?.[0];
  if (!start) return { file: file.path };
  const [written, rendered] = [linesStarting(file.bytes(), start), linesStarting(text, start)];
  if (written.length === rendered.length) return { file: file.path, line: written[rendered.indexOf(line)] };
  return { file: file.path, line: written.length === 1 ? written[0] : undefined };
}

function linesStarting(text: ByteString, start: ByteString): number[] {
  return linesOf(text).flatMap((content, index) => (content.startsWith(start) ? [index + 1] : []));
}
