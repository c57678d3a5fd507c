import { posix, relative, resolve, sep } from 'node:path';

// Paths are normalised and use `/` on every system. The folder that they start from is `.`.

const PLAIN_PATH = /^[^./][^/:]*(?:\/[^./][^/]*)*$/;

/** Whether the path starts with `/` or with a drive such as `C:/`. The answer is the same on every system. */
export function isAbsolute(path: string): boolean {
  return /^([a-zA-Z]:)?\//.test(path);
}

/** Whether a path leaves the folder that it starts from. */
export function leadsOutside(path: string): boolean {
  return path === '..' || path.startsWith('../') || isAbsolute(path);
}

export function childPath(directory: string, name: string): string {
  if (directory === '.') return name;
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

/** Joins and normalises, so `path` may be as a user wrote it. */
export function joinPath(directory: string, path: string): string {
  // Plans join thousands of paths, nearly all of them plain names that need no normalising.
  if (PLAIN_PATH.test(path)) return childPath(directory, path);
  const joined = isAbsolute(path) ? posix.normalize(path) : posix.join(directory, path);
  return joined.length > 1 ? joined.replace(/\/$/, '') : joined;
}

/** Whether `path` is `directory` or lies below it. */
export function isWithin(path: string, directory: string): boolean {
  if (directory === '.') return !leadsOutside(path);
  if (!path.startsWith(directory)) return false;
  return path.length === directory.length || path[directory.length] === '/' || directory.endsWith('/');
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function toWorkspacePath(root: string, path: string): string {
  return relative(root, resolve(root, path)).split(sep).join('/') || '.';
}

/** The folders above `path`, nearest first, ending with the root. */
export function ancestorsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === path ? [] : [parent, ...ancestorsOf(parent)];
}

/** Whether Windows, macOS and Linux all accept it as one file name, and shells need no quoting for it. */
export function isPortableName(name: string): boolean {
  const isDeviceName = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
  return /^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(name) && !name.endsWith('.') && !isDeviceName;
}
