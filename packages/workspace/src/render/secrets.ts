import { toText, type Diagnostic, type Value } from '@nx-manifests/helm';
import { unlessFaulty } from '../error';
import type { Workspace } from '../workspace';
import { looksEncrypted } from './sops';

export const MASK = '***';

/** Masking every `1` and `on` would garble messages, and would itself give such a value away. */
const MIN_SECRET_LENGTH = 4;

export function hasSecretName(file: string): boolean {
  return /(^|\/)secrets([.-][^/]*)?\.ya?ml$/i.test(file);
}

export function isSecretValuesFile(file: string, content: Buffer | undefined): boolean {
  return hasSecretName(file) || looksEncrypted(content);
}

/** Replaces the values of the given files, plain or in base64, wherever they stand in a text. */
export function secretMasker(workspace: Workspace, secretFiles: readonly string[]): (text: string) => string {
  const secrets = secretFiles
    .flatMap((file) => scalarsIn(unlessFaulty(() => workspace.values.read(file))))
    .flatMap((secret) => [secret, ...secret.split(/\r?\n/).map((line) => line.trim())])
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [
      secret,
      JSON.stringify(secret).slice(1, -1),
      Buffer.from(secret).toString('base64'),
    ])
    .sort((a, b) => b.length - a.length);
  return (text) => secrets.reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
}

/** A template can transform a secret past recognition, so numbered rendered lines lose their values too. */
export function maskDiagnostic(diagnostic: Diagnostic, mask: (text: string) => string): Diagnostic {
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
