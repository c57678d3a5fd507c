import { ifPresent, isSystemError, statsOf } from '@nx-manifests/core';
import { existsSync, renameSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareFolder, hasChanges } from './compare';
import { exchange } from './exchange';
import type { OutputFiles } from './output-files';
import { putBack, removeFolder, scratchFolder } from './scratch';

const MAX_ATTEMPTS = 200;

/** Puts `staged`, which holds `files`, in the place of `directory`: in one step wherever the system has one. */
export function moveIn(staged: string, directory: string, files: OutputFiles): void {
  for (let attempt = 1; ; attempt++) {
    try {
      if (!statsOf(directory)) return renameSync(staged, directory);
      if (!exchange(staged, directory) && !changeOneFile(staged, directory, files)) {
        swapByRenames(staged, directory);
      }
      return removeFolder(staged);
    } catch (error) {
      // Another render got its folder in first. Windows reports that as EPERM.
      if (!isSystemError(error, 'ENOTEMPTY', 'EEXIST', 'EPERM') || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** The commonest change takes one step on any system. Says whether that was enough. */
function changeOneFile(staged: string, directory: string, files: OutputFiles): boolean {
  const { added, changed, removed } = compareFolder(directory, files);
  const [name, ...others] = [...added, ...changed, ...removed];
  if (name === undefined || others.length > 0 || !statsOf(directory)?.isDirectory()) return false;
  const [content, copy] = [files.get(name), join(staged, '.copy')];
  if (content !== undefined) writeFileSync(copy, content, 'latin1');
  try {
    if (content === undefined) unlinkSync(join(directory, name));
    else renameSync(copy, join(directory, name));
  } catch (error) {
    if (!isSystemError(error, 'ENOENT', 'EISDIR', 'EPERM')) throw error;
    rmSync(copy, { force: true });
    return false;
  }
  // Another render may have changed the folder since it was compared.
  const remaining = compareFolder(directory, files);
  return remaining.exists && !hasChanges(remaining);
}

/** For an instant the old folder stands aside. After a kill there, `recoverFolder` puts it back. */
function swapByRenames(staged: string, directory: string): void {
  const aside = scratchFolder(directory, 'old');
  removeFolder(aside);
  ifPresent(() => renameSync(directory, aside));
  try {
    renameSync(staged, directory);
  } catch (error) {
    if (!existsSync(directory)) putBack(aside, directory);
    removeFolder(aside);
    throw error;
  }
  // Half removed, it must not be taken for a whole output and put back.
  ifPresent(() => renameSync(aside, staged));
}
