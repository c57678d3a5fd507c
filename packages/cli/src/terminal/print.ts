import { formatDiagnostic, formatWarning, type Diagnostic } from '@nx-manifests/core';
import type { createColors } from 'picocolors';
import { printableLines } from './printable';
import { writeStandardOutput } from './standard-output';

export type Colors = ReturnType<typeof createColors>;

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  // Loaded on first use, because it sets up `process.stdout`, which a run without colours does not need.
  const picocolors = require('picocolors') as typeof import('picocolors');
  return picocolors.createColors(
    !NO_COLOR && (isForced || (FORCE_COLOR === undefined && !!stream.isTTY && TERM !== 'dumb')),
  );
}

const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let showsProgress = false;
let nextProgressAt = PROGRESS_DELAY_MS;

/** Shows a progress line that is updated in place. It appears only on a terminal, and only in a long run. */
export function showProgress(text: string): void {
  if (performance.now() < nextProgressAt || !process.stderr.isTTY || process.env['TERM'] === 'dumb') return;
  nextProgressAt = performance.now() + PROGRESS_INTERVAL_MS;
  showsProgress = true;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
}

function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}

/** Results go to standard output. */
export function printResult(text: string, encoding: BufferEncoding = 'utf8'): void {
  clearProgress();
  writeStandardOutput(Buffer.from(text, encoding));
}

/** Messages go to standard error. They may quote users' text, so control characters are escaped. */
export function printNote(text: string, firstLineColor?: 'red' | 'yellow'): void {
  clearProgress();
  const shown = printableLines(text);
  const painted = firstLineColor ? shown.replace(/^.*/, colorsFor(process.stderr)[firstLineColor]) : shown;
  process.stderr.write(`${painted}\n`);
}

export function printError(diagnostic: Diagnostic, subject?: string): void {
  printNote(formatDiagnostic(diagnostic, subject ?? 'error'), 'red');
}

export function printWarning(diagnostic: Diagnostic, subject?: string): void {
  printNote(formatWarning(diagnostic, subject), diagnostic.severity ? 'red' : 'yellow');
}
