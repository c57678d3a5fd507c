import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { isSystemError, WorkspaceError } from '../error';
import { compareFolder, hasChanges, holds, ifPresent, type FolderChanges } from './compare';
import type { OutputFiles } from './output-files';
import { putBack, removeFolder, scratchFolder } from './scratch';

const MAX_SWAP_ATTEMPTS = 200;

/**
 * Makes `directory` hold exactly `files`. They are written beside it and then moved in, so it never
 * holds a part of a render.
 */
export function replaceFolder(directory: string, files: OutputFiles): FolderChanges {
  refuseLink(dirname(directory));
  const changes = compareFolder(directory, files);
  if (changes.exists && !hasChanges(changes)) return changes;

  const staged = scratchFolder(directory, 'new');
  try {
    if (mkdirSync(staged, { recursive: true }) === undefined) emptyFolder(staged);
    if (changeOneFile(directory, staged, files, changes)) {
      removeFolder(staged);
      return changes;
    }
    const unchanged = new Set(changes.unchanged);
    for (const [name, content] of files) {
      if (unchanged.has(name)) carryOver(join(directory, name), join(staged, name), content);
      else writeFileSync(join(staged, name), content, 'latin1');
    }
    swap(staged, directory);
  } catch (error) {
    removeFolder(staged);
    throw error;
  }
  return changes;
}

function emptyFolder(directory: string): void {
  removeFolder(directory);
  mkdirSync(directory);
}

/** The commonest change takes one atomic step, with the folder in place. Says whether that was enough. */
function changeOneFile(
  directory: string,
  staged: string,
  files: OutputFiles,
  changes: FolderChanges,
): boolean {
  const [name, ...others] = [...changes.added, ...changes.changed, ...changes.removed];
  if (name === undefined || others.length > 0 || !changes.exists) return false;
  if (!lstatSync(directory, { throwIfNoEntry: false })?.isDirectory()) return false;
  const content = files.get(name);
  if (content !== undefined) writeFileSync(join(staged, name), content, 'latin1');
  try {
    if (content === undefined) unlinkSync(join(directory, name));
    else renameSync(join(staged, name), join(directory, name));
  } catch (error) {
    if (!isSystemError(error, 'ENOENT', 'EISDIR', 'EPERM')) throw error;
    return false;
  }
  // Another render may have changed the folder since it was compared.
  const remaining = compareFolder(directory, files);
  return remaining.exists && !hasChanges(remaining);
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
function swap(staged: string, directory: string): void {
  const aside = scratchFolder(directory, 'old');
  for (let attempt = 1; ; attempt++) {
    const wasPresent = lstatSync(directory, { throwIfNoEntry: false }) && moveAside(directory, aside);
    try {
      renameSync(staged, directory);
    } catch (error) {
      if (wasPresent && !existsSync(directory)) putBack(aside, directory);
      removeFolder(aside);
      // Another render got its folder in first. Windows reports that as EPERM.
      if (isSystemError(error, 'ENOTEMPTY', 'EEXIST', 'EPERM') && attempt < MAX_SWAP_ATTEMPTS) continue;
      throw error;
    }
    if (!wasPresent) return;
    // Half removed, it must not be taken for a whole output and put back.
    renameSync(aside, staged);
    return removeFolder(staged);
  }
}

function moveAside(directory: string, aside: string): boolean {
  removeFolder(aside);
  return ifPresent(() => (renameSync(directory, aside), true)) ?? false;
}

function refuseLink(environmentDirectory: string): void {
  if (!lstatSync(environmentDirectory, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const message = 'a folder in the output is a symbolic link, and nothing is written through one';
  throw new WorkspaceError({ code: 'output-link', message, location: { file: environmentDirectory } });
}
