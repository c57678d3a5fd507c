import { generateFiles, normalizePath, type Tree } from '@nx/devkit';
import { join } from 'node:path';
import type { Files } from './new-project';

/** The build copies this folder next to the generators' bundle, so the path is right there too. */
const TEMPLATE_FOLDERS = join(__dirname, 'files');

/**
 * Fills in the templates of one folder under `files/`, and returns the result for `writeNewFiles`.
 * On the workspace's own tree, `generateFiles` would stop at the first file that exists, with others already
 * written. It would also replace `__name__` in the folder that the user chose.
 */
export function filesFrom(folder: string, substitutions: Record<string, string | boolean>): Files {
  const files: Files = {};
  const collector: Pick<Tree, 'root' | 'exists' | 'write'> = {
    root: TEMPLATE_FOLDERS,
    exists: (path) => normalizePath(path) in files,
    write: (path, content) => void (files[normalizePath(path)] = content),
  };
  generateFiles(collector as Tree, join(TEMPLATE_FOLDERS, folder), '.', substitutions);
  return files;
}
