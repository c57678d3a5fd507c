import { DiagnosticError, isSystemError } from '@nx-manifests/core';
import { mkdirSync, rmdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const PATIENCE_MS = 20_000;
const RETRY_MS = 15;

/**
 * Runs a short action while no other process runs one for the same file. Making a folder is atomic on every
 * file system. A lock is never taken from its holder, since two that did so at once could lose a value.
 */
export async function withFileLock<T>(path: string, shownAs: string, action: () => T): Promise<T> {
  const name = `.${basename(path)}.lock`;
  const lock = join(dirname(path), name);
  mkdirSync(dirname(path), { recursive: true });
  for (const deadline = Date.now() + PATIENCE_MS; !tryToMake(lock); await delay(RETRY_MS)) {
    if (Date.now() < deadline) continue;
    const notes = [`if no other 'set' is running, one was killed: remove the folder ${name} beside the file`];
    throw new DiagnosticError({
      code: 'file-locked',
      message: 'the file is locked',
      location: { file: shownAs },
      notes,
    });
  }
  try {
    return action();
  } finally {
    rmdirSync(lock);
  }
}

function tryToMake(folder: string): boolean {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (isSystemError(error, 'EEXIST')) return false;
    throw error;
  }
}
