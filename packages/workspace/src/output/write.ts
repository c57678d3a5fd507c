import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { isSystemError, WorkspaceError } from '../error';
import { compareFolder, entriesOf, hasChanges, holds, ifPresent, type FolderChanges } from './compare';
import type { OutputFiles } from './output-files';

const SCRATCH_NAME = /^\.nx-manifests-(\d+)-\d+-(new|old)-(.+)$/;
const MAX_SWAP_ATTEMPTS = 200;
/** Past this age, scratch folders count as abandoned even if their process number is in use again. */
const ABANDONED_AFTER_MS = 10 * 60_000;

/**
 * Makes `directory` hold exactly `files`. They are written beside it and then swapped in, so it never
 * holds a part of a render.
 */
export function replaceFolder(directory: string, files: OutputFiles): FolderChanges {
  refuseLink(dirname(directory));
  const changes = compareFolder(directory, files);
  if (changes.exists && !hasChanges(changes)) return changes;

  const scratch = (role: string): string =>
    join(dirname(directory), `.nx-manifests-${process.pid}-${threadId}-${role}-${basename(directory)}`);
  const staged = scratch('new');
  try {
    if (mkdirSync(staged, { recursive: true }) === undefined) emptyFolder(staged);
    const unchanged = new Set(changes.unchanged);
    for (const [name, content] of files) {
      if (unchanged.has(name)) carryOver(join(directory, name), join(staged, name), content);
      else writeFileSync(join(staged, name), content, 'latin1');
    }
    swap(staged, directory, scratch('old'));
  } catch (error) {
    rmSync(staged, { recursive: true, force: true });
    throw error;
  }
  return changes;
}

/** Clears what killed renders left in an environment's folder, and puts back a folder that one had moved aside. */
export function recoverFolder(environmentDirectory: string): void {
  for (const { name } of entriesOf(environmentDirectory) ?? []) {
    const [, pid, role, app] = SCRATCH_NAME.exec(name) ?? [];
    const path = join(environmentDirectory, name);
    if (!app || !isAbandoned(path, Number(pid))) continue;
    const home = join(environmentDirectory, app);
    if (role === 'old' && !existsSync(home)) ifPresent(() => renameSync(path, home));
    else rmSync(path, { recursive: true, force: true });
  }
}

function emptyFolder(directory: string): void {
  rmSync(directory, { recursive: true });
  mkdirSync(directory);
}

/** A hard link keeps the modification time exactly; where there are none, it is set again. */
function carryOver(from: string, to: string, content: string): void {
  try {
    linkSync(from, to);
    if (holds(to, content)) return;
    rmSync(to);
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
  writeFileSync(to, content, 'latin1');
  const before = holds(from, content) ? ifPresent(() => statSync(from)) : undefined;
  if (before) utimesSync(to, before.atimeMs / 1000, before.mtimeMs / 1000);
}

/** Node cannot exchange two folders in one step, so for an instant the old one stands aside. */
function swap(staged: string, directory: string, aside: string): void {
  for (let attempt = 1; ; attempt++) {
    const wasPresent = lstatSync(directory, { throwIfNoEntry: false }) && moveAside(directory, aside);
    try {
      renameSync(staged, directory);
      if (wasPresent) rmSync(aside, { recursive: true, force: true });
      return;
    } catch (error) {
      // Another render got its folder in first. Windows reports that as EPERM.
      const isTaken = isSystemError(error, 'ENOTEMPTY', 'EEXIST', 'EPERM') && attempt < MAX_SWAP_ATTEMPTS;
      if (wasPresent && !existsSync(directory)) putBack(aside, directory);
      rmSync(aside, { recursive: true, force: true });
      if (!isTaken) throw error;
    }
  }
}

function moveAside(directory: string, aside: string): boolean {
  rmSync(aside, { recursive: true, force: true });
  return ifPresent(() => (renameSync(directory, aside), true)) ?? false;
}

function putBack(aside: string, directory: string): void {
  try {
    renameSync(aside, directory);
  } catch (error) {
    if (!isSystemError(error, 'ENOTEMPTY', 'EEXIST')) throw error;
  }
}

function isAbandoned(path: string, pid: number): boolean {
  const changedAt = lstatSync(path, { throwIfNoEntry: false })?.ctimeMs;
  if (changedAt === undefined) return false;
  try {
    process.kill(pid, 0);
    return Date.now() - changedAt > ABANDONED_AFTER_MS;
  } catch (error) {
    return isSystemError(error, 'ESRCH');
  }
}

function refuseLink(environmentDirectory: string): void {
  if (!lstatSync(environmentDirectory, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const message = 'a folder in the output is a symbolic link, and nothing is written through one';
  throw new WorkspaceError({ code: 'output-link', message, location: { file: environmentDirectory } });
}
