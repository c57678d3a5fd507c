import type { Dict, Value } from '@nx-manifests/helm';
import type { ValuesReader, Workspace } from '@nx-manifests/workspace';

/**
 * The workspace with other values in its secrets files. Whatever renders differently there was made from
 * a secret, however short that is, and however a template cut, joined or encoded it.
 */
export function withDecoySecrets(workspace: Workspace, secretFiles: readonly string[]): Workspace {
  const values: Pick<ValuesReader, 'read'> = {
    read(file, alreadyParsed) {
      const real = workspace.values.read(file, alreadyParsed);
      return secretFiles.includes(file) ? (decoyOf(real) as Dict) : real;
    },
  };
  return Object.create(workspace, { values: { value: values } }) as Workspace;
}

/** Booleans stay: they switch whole resources on and off, and hold no secret. */
function decoyOf(value: Value): Value {
  if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, decoyOf(inner)]));
  if (Array.isArray(value)) return value.map(decoyOf);
  if (typeof value === 'number') return value + 1;
  if (typeof value !== 'string' || value === '') return value;
  const shifted = value.replace(/[0-9a-zA-Z\x80-\xff]/g, nextOfItsKind);
  return shifted === value ? 'x'.repeat(value.length) : shifted;
}

/** The shape is kept, so that a chart's checks of length and pattern still pass. */
function nextOfItsKind(character: string): string {
  if (character >= '\x80') return 'x';
  const wrapped: Record<string, string> = { 9: '1', f: 'a', z: 'g', F: 'A', Z: 'G' };
  return wrapped[character] ?? String.fromCharCode(character.charCodeAt(0) + 1);
}
