import { unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { toText, type Value } from '@nx-manifests/helm';
import type { ValuesAccess } from '../values/values-reader';
import { linesOf, MASK, maskWithin, MIN_SECRET_LENGTH, type TextMask } from './masks';
import { secretsInText } from './texts';

/** Replaces the values of the given files, plain, escaped or in base64, wherever they stand in a text. */
export function secretMasker(
  workspace: ValuesAccess,
  secretFiles: readonly string[],
  texts: readonly string[] = [],
): TextMask {
  const inFiles = secretFiles.flatMap((file) => {
    const parsed = unlessFaulty(() => workspace.values.read(file));
    return parsed ? scalarsIn(parsed) : secretsInText(workspace, file);
  });
  const values = [...inFiles, ...texts];
  const secrets = [...values, ...linesOf(values)].filter(({ length }) => length >= MIN_SECRET_LENGTH);
  // Directly after other letters, base64 does not decode in step, so it is also looked for as text.
  const encoded = secrets.map((secret) => Buffer.from(secret).toString('base64'));
  return maskWithin([...secrets, ...encoded], MIN_SECRET_LENGTH);
}

/** A template can transform a secret past recognition, so numbered rendered lines lose their values too. */
export function maskDiagnostic(diagnostic: Diagnostic, mask: TextMask): Diagnostic {
  const { message, location, notes } = diagnostic;
  const withoutValue = (note: string): string =>
    note.replace(/^([> ] +\d+ \| +(?:(?:- )?[\w./-]+: +)?)(?![\w./-]+:$)\S.*/s, `$1${MASK}`);
  return {
    ...diagnostic,
    message: mask(message),
    location: location && { ...location, lineText: location.lineText && mask(location.lineText) },
    notes: notes?.map((note) => mask(withoutValue(note))),
  };
}

function scalarsIn(value: Value): string[] {
  if (value instanceof Map) return [...value.values()].flatMap(scalarsIn);
  if (Array.isArray(value)) return value.flatMap(scalarsIn);
  if (typeof value === 'string') return [toText(value)];
  return typeof value === 'number'
    ? [String(value), value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2')]
    : [];
}
