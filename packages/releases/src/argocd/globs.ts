// The globs of `valueFiles` and `components`.
import { childPath, unlessFaulty, type FileSystem } from '@nx-manifests/core';
import { globMatcher } from '@nx-manifests/workspace';

const ALTERNATIVE_PATHS = /\{([^{}]*\/[^{}]*)\}/;

export function isGlob(path: string): boolean {
  return /[*?[]/.test(path);
}

/** Argo CD's globs have no groups in parentheses, and write a negated class either way. */
export function portableGlob(glob: string): string {
  return glob.replaceAll('[!', '[^').replace(/[()!+@|]/g, '\\$&');
}

/** Files and folders, in Argo CD's order: by name, and with `**`, a folder's own files before those of its subfolders. */
export function matchesOf(files: FileSystem, glob: string): string[] {
  const [group, alternatives] = ALTERNATIVE_PATHS.exec(glob) ?? [];
  if (!group) return expand(files, '.', glob.split('/'));
  return alternatives!
    .split(',')
    .flatMap((alternative) =>
      matchesOf(
        files,
        glob.replace(group, () => alternative),
      ),
    )
    .sort();
}

function expand(files: FileSystem, directory: string, [segment, ...rest]: readonly string[]): string[] {
  if (segment === undefined) return [directory];
  if (segment === '..') return expand(files, childPath(directory, segment), rest);
  const entries = unlessFaulty(() => files.list(directory)) ?? [];
  if (segment === '**') {
    const folders = entries.filter(({ name, isDirectory }) => isDirectory && name !== '.git');
    return [
      ...expand(files, directory, rest),
      ...folders.flatMap(({ name }) => expand(files, childPath(directory, name), [segment, ...rest])),
    ];
  }
  const matches = globMatcher([portableGlob(segment)]);
  return entries
    .filter(({ name }) => matches(name))
    .flatMap(({ name, isDirectory }) => {
      const path = childPath(directory, name);
      if (isDirectory) return expand(files, path, rest);
      return rest.length === 0 ? path : [];
    });
}
