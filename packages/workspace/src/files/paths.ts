import { isAbsolute, posix, relative, resolve, sep } from 'node:path';

// Workspace paths are relative to the root and use `/` on every system. The root itself is `.`.

const PLAIN_PATH = /^[^./][^/]*(?:\/[^./][^/]*)*$/;

export function toWorkspacePath(root: string, path: string): string {
  return relative(root, resolve(root, path)).split(sep).join('/') || '.';
}

export function childPath(directory: string, name: string): string {
  return directory === '.' ? name : `${directory}/${name}`;
}

export function joinPath(directory: string, path: string): string {
  // Plans join thousands of paths, nearly all of them plain names that need no normalising.
  if (PLAIN_PATH.test(path)) return childPath(directory, path);
  const joined = posix.isAbsolute(path) ? posix.normalize(path) : posix.join(directory, path);
  return joined.length > 1 ? joined.replace(/\/$/, '') : joined;
}

export function isOutsideWorkspace(path: string): boolean {
  return path === '..' || path.startsWith('../') || isAbsolute(path);
}

/** Whether `path` is `directory` or lies below it. */
export function isWithin(path: string, directory: string): boolean {
  if (directory === '.') return !isOutsideWorkspace(path);
  return path.startsWith(directory) && (path.length === directory.length || path[directory.length] === '/');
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
