import { isSystemError, readFileIfPresent } from '@nx-manifests/workspace';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** The lists of paths that inference leaves for the task hooks, which Nx does not give its graph. */
type RecordName = 'absent-secrets' | 'outputs';

function recordPath(root: string, name: RecordName): string {
  const folder = process.env['NX_WORKSPACE_DATA_DIRECTORY'] ?? '.nx/workspace-data';
  return resolve(root, folder, `nx-manifests-${name}.txt`);
}

/** A record that cannot be written is no reason to stop Nx. */
export function writeRecord(root: string, name: RecordName, paths: readonly string[]): void {
  const path = recordPath(root, name);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, [...new Set(paths)].join('\n'));
    renameSync(`${path}.${process.pid}`, path);
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

export function readRecord(root: string, name: RecordName): string[] {
  const path = recordPath(root, name);
  return readFileIfPresent(path, path)?.toString().split('\n').filter(Boolean) ?? [];
}
