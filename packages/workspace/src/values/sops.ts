import { DiagnosticError, remembered, runProgram, unlessFaulty, type FileSystem } from '@nx-manifests/core';
import { parseValues, type Dict } from '@nx-manifests/helm';
import { resolve } from 'node:path';

const CIPHERTEXT = 'ENC[AES256_GCM,';
const CIPHERTEXT_FORMS = [Buffer.from(CIPHERTEXT), Buffer.from(CIPHERTEXT, 'utf16le').subarray(0, -1)];

const verdicts = new WeakMap<Dict, boolean>();

/** A quick test without parsing. It holds for every file that `isEncrypted` holds for. */
export function looksEncrypted(content: Buffer | undefined): boolean {
  return CIPHERTEXT_FORMS.some((form) => content?.includes(form));
}

/**
 * SOPS keeps its metadata under a top-level `sops` key. One further down belongs to a resource that
 * is decrypted in the cluster.
 */
export function isEncrypted(values: Dict): boolean {
  return values.get('sops') instanceof Map || holdsBareCiphertext(values);
}

/** False for an encrypted resource, which is meant to reach the cluster as it is. */
export function holdsEncryptedValues(files: FileSystem, file: string): boolean {
  const content = unlessFaulty(() => files.read(file));
  if (!content || !looksEncrypted(content)) return false;
  const values = unlessFaulty(() => parseValues(content, file));
  return !values || (isEncrypted(values) && !(values.has('apiVersion') && values.has('kind')));
}

/** Only a project's files are decrypted, since only they keep a render out of the cache. */
export function refuseCiphertext(values: Dict, file: string): void {
  if (!remembered(verdicts, values, () => holdsOwnCiphertext(values))) return;
  throw new DiagnosticError({
    code: 'sops',
    message: 'the values of a chart in charts/ are encrypted with SOPS',
    location: { file },
    notes: [
      "ciphertext is never rendered: move them to the app's env/<environment>/secrets.yaml, under the chart's name",
    ],
  });
}

function holdsOwnCiphertext(values: Dict): boolean {
  return holdsBareCiphertext(new Map([...values].filter(([key]) => key !== 'sops')));
}

function holdsBareCiphertext(value: unknown): boolean {
  if (typeof value === 'string') return value.startsWith(CIPHERTEXT);
  if (value instanceof Map) return !value.has('sops') && [...value.values()].some(holdsBareCiphertext);
  return Array.isArray(value) && value.some(holdsBareCiphertext);
}

/** sops quotes a value that it finds in the open, and that is most likely a secret yet to be encrypted. */
function notesFrom(complaint: string): string[] {
  if (!complaint.includes('Error decrypting tree')) return complaint.split('\n').slice(0, 20);
  return ['a value is not encrypted, or was changed without sops: undo that, and use `sops edit`'];
}

export function decrypt(root: string, file: string): Dict {
  const fail = (message: string, ...notes: string[]): never => {
    throw new DiagnosticError({ code: 'sops', message, location: { file }, notes });
  };
  const result =
    runProgram('sops', ['--decrypt', resolve(root, file)], { cwd: root }) ??
    fail(
      'the file is encrypted with SOPS, and sops is not on PATH',
      'install sops: ciphertext is never rendered',
    );
  if (!result.succeeded) fail('sops could not decrypt the file', ...notesFrom(result.stderr));
  const values = parseValues(result.stdout, file);
  return holdsOwnCiphertext(values) ? fail('sops left the file encrypted') : values;
}
