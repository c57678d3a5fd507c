import type { Dict, Value } from '@nx-manifests/helm';
import type { ValuesReader, Workspace } from '@nx-manifests/workspace';

/**
 * Returns the workspace with fake values (decoys) in its secrets files. Any text that renders differently
 * with them came from a secret. This also finds short secrets, and those that a template cut, joined or
 * encoded.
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

/** Booleans are not replaced: they hold no secret, and they may switch whole resources on or off. */
function decoyOf(value: Value): Value {
  if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, decoyOf(inner)]));
  if (Array.isArray(value)) return value.map(decoyOf);
  if (typeof value === 'number') return value + 1;
  if (typeof value !== 'string' || value === '') return value;
  const shifted = value.replace(/[0-9a-zA-Z\x80-\xff]/g, nextOfItsKind);
  return shifted === value ? 'x'.repeat(value.length) : shifted;
}

/** A digit stays a digit and a letter a letter, so a chart's checks of length and pattern still pass. */
function nextOfItsKind(character: string): string {
  if (character >= '\x80') return 'x';
  const wrapped: Record<string, string> = { 9: '1', f: 'a', z: 'g', F: 'A', Z: 'G' };
  return wrapped[character] ?? String.fromCharCode(character.charCodeAt(0) + 1);
}
