import { childPath, ifPresent, remembered, statsOf } from '@nx-manifests/core';
import { readlinkSync, realpathSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { git, gitRecords } from './git';
import type { BaseFile, BaseTree } from './listing';

/**
 * The files of a base that the work tree lacks or has changed. Git names those that may differ, from the sizes and
 * times in its index, and only those are read.
 */
export function changedFiles(
  repository: string,
  { directory, commit, files, unwatched }: BaseTree,
): BaseFile[] {
  const root = join(repository, directory);
  const names = gitRecords(root, [
    'diff-index',
    '--name-only',
    '-z',
    '--ignore-submodules=all',
    commit,
    '--',
  ]);
  const suspects = [...new Set([...names, ...unwatched])].flatMap(
    (name) => files.get(childPath(directory, name)) ?? [],
  );
  const realFolders = new Map<string, boolean>();
  const isInRealFolder = (path: string): boolean =>
    remembered(
      realFolders,
      dirname(path),
      () => ifPresent(() => realpathSync.native(dirname(path))) === dirname(path),
    );

  const changed: BaseFile[] = [];
  const plain: BaseFile[] = [];
  for (const file of suspects) {
    const path = join(repository, file.path);
    const stats = isInRealFolder(path) ? statsOf(path) : undefined;
    if (stats?.isFile() && !file.isLink) plain.push(file);
    else if (!file.isLink || !stats?.isSymbolicLink() || !hasTarget(root, file, readlinkSync(path)))
      changed.push(file);
  }
  if (plain.length === 0) return changed;
  // A file that differs only by line endings or a git filter is unchanged, since git would commit the same bytes.
  const input = plain.map(({ path }) => `${quoted(posix.relative(directory, path))}\n`).join('');
  const objects = git(root, ['hash-object', '--stdin-paths'], { input }).split('\n');
  return [...changed, ...plain.filter(({ object }, index) => object !== objects[index])];
}

function hasTarget(root: string, { object }: BaseFile, target: string): boolean {
  return git(root, ['cat-file', 'blob', object]) === target;
}

function quoted(path: string): string {
  return `"${path.replace(/["\\\n\r]/g, (character) => JSON.stringify(character).slice(1, -1))}"`;
}
