import { entriesOf, ifPresent, isSystemError, statsOf } from '@nx-manifests/core';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const SCRATCH_NAME = /^\.nx-manifests-(\d+)-(\d+)-(new|old)-(.+)$/;
/** Past this age, scratch folders count as abandoned even if their process number is in use again. */
const ABANDONED_AFTER_MS = 10 * 60_000;

/** A place beside an app's folder for this thread alone. An `old` one is always a whole former output. */
export function scratchFolder(directory: string, role: 'new' | 'old'): string {
  return join(
    dirname(directory),
    `.nx-manifests-${process.pid}-${threadId()}-${role}-${basename(directory)}`,
  );
}

export function removeFolder(directory: string): void {
  rmSync(directory, { recursive: true, force: true });
}

/** Clears what killed renders left in an environment's folder, and puts back a folder that one had moved aside. */
export function recoverFolder(environmentDirectory: string): void {
  for (const { name } of entriesOf(environmentDirectory) ?? []) {
    const [, pid, thread, role, app] = SCRATCH_NAME.exec(name) ?? [];
    const path = join(environmentDirectory, name);
    if (!app || !isAbandoned(path, Number(pid), Number(thread))) continue;
    const home = join(environmentDirectory, app);
    if (role === 'old' && !existsSync(home)) putBack(path, home);
    removeFolder(path);
  }
}

/** Does nothing where another render has filled the place. */
export function putBack(aside: string, directory: string): void {
  try {
    ifPresent(() => renameSync(aside, directory));
  } catch (error) {
    if (!isSystemError(error, 'ENOTEMPTY', 'EEXIST')) throw error;
  }
}

function isAbandoned(path: string, pid: number, thread: number): boolean {
  // In a container, each run may well get the number of the one before.
  if (pid === process.pid && thread === threadId()) return true;
  const changedAt = statsOf(path)?.ctimeMs;
  if (changedAt === undefined) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (isSystemError(error, 'ESRCH')) return true;
  }
  return Date.now() - changedAt > ABANDONED_AFTER_MS;
}

function threadId(): number {
  return (require('node:worker_threads') as typeof import('node:worker_threads')).threadId;
}
