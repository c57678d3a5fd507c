import { isSystemError, writeAtomically } from '@nx-manifests/core';
import { readFileIfPresent } from '@nx-manifests/workspace';
import { resolve } from 'node:path';

/** The lists of paths that inference leaves for the task hooks, which Nx does not give its graph. */
type RecordName = 'absent-secrets' | 'outputs';

function recordPath(root: string, name: RecordName): string {
  const folder = process.env['NX_WORKSPACE_DATA_DIRECTORY'] ?? '.nx/workspace-data';
  return resolve(root, folder, `nx-manifests-${name}.txt`);
}

/** A record that cannot be written is no reason to stop Nx. */
export function writeRecord(root: string, name: RecordName, paths: readonly string[]): void {
  try {
    writeAtomically(recordPath(root, name), [...new Set(paths)].join('\n'));
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

export function readRecord(root: string, name: RecordName): string[] {
  const path = recordPath(root, name);
  return readFileIfPresent(path, path)?.toString().split('\n').filter(Boolean) ?? [];
}
