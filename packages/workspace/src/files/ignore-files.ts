import { ancestorsOf, childPath, leadsOutside } from '@nx-manifests/core';
import type { Ignore } from 'ignore';
import type { FileEntry } from './listing';
import type { WorkspaceFiles } from './workspace-files';

export interface IgnoreFile {
  readonly directory: string;
  readonly rules: Ignore;
}

export function readIgnoreFiles(
  files: WorkspaceFiles,
  directory: string,
  entries: readonly FileEntry[],
): IgnoreFile[] {
  return entries
    .filter(({ name, target }) => (name === '.gitignore' || name === '.nxignore') && target === undefined)
    .map(({ name }) => {
      const ignore = require('ignore') as typeof import('ignore');
      const text = files.read(childPath(directory, name))?.toString() ?? '';
      return { directory, rules: ignore({ ignorecase: false }).add(text) };
    });
}

/** As in git, the deepest file with a matching rule decides. A folder's path ends with `/`. */
export function isIgnored(path: string, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const file of ignoreFiles.toReversed()) {
    const { ignored, unignored } = file.rules.test(
      file.directory === '.' ? path : path.slice(file.directory.length + 1),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Whether a `.gitignore` or `.nxignore` above a file leaves it out. */
export function isIgnoredFile(files: WorkspaceFiles, file: string): boolean {
  if (leadsOutside(file)) return false;
  const ignoreFiles = ancestorsOf(file)
    .reverse()
    .flatMap((directory) => readIgnoreFiles(files, directory, files.list(directory) ?? []));
  return isIgnored(file, ignoreFiles);
}
