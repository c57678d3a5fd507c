import { childPath, type FileSystem } from '@nx-manifests/core';
import { HelmError } from '../error';
import type { Entry } from './file';
import { parseHelmignore } from './helmignore';

/** The files of a chart's folder, in Helm's order. Only its own `.helmignore` counts, also for `charts/`. */
export function listChartFolder(
  files: FileSystem,
  directory: string,
  isHidden?: (path: string) => boolean,
): Entry[] {
  const ignoreFile = childPath(directory, '.helmignore');
  const isIgnored = parseHelmignore(files.read(ignoreFile), ignoreFile);
  const entries: Entry[] = [];
  const walk = (folder: string, prefix: string): void => {
    for (const child of files.list(folder) ?? []) {
      const name = prefix + child.name;
      const path = childPath(folder, child.name);
      if (isHidden?.(path) || isIgnored(name, child.isDirectory)) continue;
      if (child.isDirectory) walk(path, `${name}/`);
      else entries.push({ name, path, read: () => readListed(files, path) });
    }
  };
  walk(directory, '');
  return entries;
}

function readListed(files: FileSystem, file: string): Buffer {
  const content = files.read(file);
  if (content) return content;
  throw new HelmError({
    code: 'missing-file',
    message: 'the file cannot be read: it was removed, or it is a link that leads nowhere',
    location: { file },
  });
}
