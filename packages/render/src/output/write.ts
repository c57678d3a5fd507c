import { DiagnosticError, ifPresent, isSystemError, statsOf } from '@nx-manifests/core';
import { linkSync, mkdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compareFolder, hasChanges, holds, type FolderChanges } from './compare';
import { moveIn } from './move-in';
import type { OutputFiles } from './output-files';
import { removeFolder, scratchFolder } from './scratch';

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
    const unchanged = new Set(changes.unchanged);
    for (const [name, content] of files) {
      if (unchanged.has(name)) carryOver(join(directory, name), join(staged, name), content);
      else writeFileSync(join(staged, name), content, 'latin1');
    }
    moveIn(staged, directory, files);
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

function refuseLink(environmentDirectory: string): void {
  if (!statsOf(environmentDirectory)?.isSymbolicLink()) return;
  const message = 'a folder in the output is a symbolic link, and nothing is written through one';
  throw new DiagnosticError({ code: 'output-link', message, location: { file: environmentDirectory } });
}
