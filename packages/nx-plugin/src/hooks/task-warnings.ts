import { formatDiagnostic, type Code, type Diagnostic } from '@nx-manifests/core';
import { stripVTControlCharacters } from 'node:util';

// Nx caches only a task's files and terminal output, so warnings are parsed back from the terminal output.

const WARNING =
  /^.*?: warning: (.*) \[([a-z][a-z\d-]*)(?:, and (\d+) more)?\]\n(?: {2}(.+?)(?::(\d+))?(?::\d+)?$)?/gm;

export function formatTaskWarning(warning: Diagnostic, label: string): string {
  const { code, repeats, notes = [], location, trail } = warning;
  const [first, ...rest] = warning.message.split('\n');
  const message = `${first} [${code}${repeats ? `, and ${repeats} more` : ''}]`;
  // The second line always holds the location.
  return formatDiagnostic(
    { code, message, location: location ?? { file: label }, trail, notes: [...rest, ...notes] },
    `${label}: warning`,
  );
}

export function readTaskWarnings(terminalOutput: string): Diagnostic[] {
  if (!terminalOutput.includes(': warning: ')) return [];
  const text = stripVTControlCharacters(terminalOutput).replace(/\r+\n/g, '\n');
  return [...text.matchAll(WARNING)].map(([, message, code, repeats, file = '', line]) => ({
    code: code as Code,
    message: message!,
    location: { file, line: line ? Number(line) : undefined },
    repeats: Number(repeats ?? 0),
  }));
}
