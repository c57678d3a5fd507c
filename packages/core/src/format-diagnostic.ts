import type { Diagnostic, SourceLocation } from './diagnostic';

const EXCERPT_WIDTH = 140;

/** The one place where errors and warnings become text. `subject` says what was being rendered. */
export function formatDiagnostic(diagnostic: Diagnostic, subject?: string): string {
  const { message, location, trail = [], notes = [] } = diagnostic;
  const details = [
    ...(location ? [formatLocation(location), ...excerpt(location)] : []),
    ...trail.map((step) => `${step.relation} ${formatLocation(step.location)}`),
    ...notes,
  ];
  return [subject ? `${subject}: ${message}` : message, ...details.map((line) => `  ${line}`)].join('\n');
}

/** A warning shows its code, which is what the `warnings` setting takes. */
export function formatWarning(warning: Diagnostic, subject?: string): string {
  const kind = warning.severity ?? 'warning';
  const [first, ...others] = formatDiagnostic(warning, subject ? `${subject}: ${kind}` : kind).split('\n');
  return [`${first} [${warning.code}]`, ...others].join('\n');
}

/** A path for people to read. One that leads into a downloaded chart starts at the archive's name, less its digest. */
export function shownPath(file: string): string {
  return file.replace(/^\.nx-manifests\/charts\/([^/]+)-[\da-f]{64}\.tgz\//, '$1.tgz/');
}

export function formatLocation({ file, line, column }: SourceLocation): string {
  return [shownPath(file), line, line && column].filter((part) => part !== undefined).join(':');
}

function excerpt({ line, column, lineText }: SourceLocation): string[] {
  if (line === undefined || lineText === undefined) return [];
  const offset = (column ?? 1) - 1;
  const start = offset < EXCERPT_WIDTH ? 0 : offset - EXCERPT_WIDTH / 2;
  const shown = lineText.slice(start, start + EXCERPT_WIDTH).replace(/[\x00-\x1f]/g, ' ');
  const source = `  ${line} | ${shown}`.trimEnd();
  if (column === undefined) return [source];
  return [source, `  ${' '.repeat(String(line).length)} | ${' '.repeat(offset - start)}^`];
}
