import { formatDiagnostic } from '@nx-manifests/core';
import { describeCause, type Cause } from '@nx-manifests/inspect';
import { posix } from 'node:path';
import { printableLines } from '../terminal/printable';

/**
 * One workflow command for each cause, on the line to edit. `prefix` is the workspace's folder in the repository,
 * since GitHub counts paths from there.
 */
export function githubAnnotations(causes: readonly Cause[], prefix: string): string {
  return causes
    .map((cause) => {
      const { diagnostic, label } = describeCause(cause);
      const { code, severity = 'warning', value, location } = cause.finding;
      const place = value?.location ?? location;
      const properties = Object.entries({
        file: place && posix.join(prefix, place.file),
        line: place?.line,
        title: code,
      })
        .filter(([, text]) => text !== undefined)
        .map(([name, text]) => `${name}=${escaped(String(text), /[%\r\n:,]/g)}`);
      const message = printableLines(formatDiagnostic(diagnostic, label || undefined));
      return `::${severity} ${properties.join(',')}::${escaped(message, /[%\r\n]/g)}\n`;
    })
    .join('');
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
