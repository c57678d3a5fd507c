import { posix } from 'node:path';

export function isAbsolute(path: string): boolean {
  return /^([a-zA-Z]:)?\//.test(path);
}

export function resolvePath(directory: string, path: string): string {
  const joined = isAbsolute(path) ? posix.normalize(path) : posix.join(directory, path);
  return joined.length > 1 ? joined.replace(/\/$/, '') : joined;
}

export function childPath(directory: string, name: string): string {
  return directory === '.' || directory === '' ? name : `${directory.replace(/\/$/, '')}/${name}`;
}

/** Whether `path` is `directory` or lies below it. */
export function isWithin(directory: string, path: string): boolean {
  if (directory === '.') return !isAbsolute(path) && !/^\.\.(\/|$)/.test(path);
  return path === directory || path.startsWith(childPath(directory, ''));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Go's order for byte strings. */
export function compareBytes(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
