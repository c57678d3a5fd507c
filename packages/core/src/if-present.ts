import { lstatSync, readdirSync, readFileSync, type Dirent, type Stats } from 'node:fs';
import { isSystemError } from './error';

/** `undefined` where there is no such path. Another process may take one away at any moment. */
export function ifPresent<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch (error) {
    if (isSystemError(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP')) return undefined;
    throw error;
  }
}

export function entriesOf(directory: string): Dirent[] | undefined {
  return ifPresent(() => readdirSync(directory, { withFileTypes: true }));
}

/** Of a link itself. */
export function statsOf(path: string): Stats | undefined {
  return ifPresent(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** Unlike a workspace's files, these have no limit on their size. */
export function readIfPresent(file: string): Buffer | undefined {
  return ifPresent(() => readFileSync(file));
}

export function listIfPresent(directory: string): string[] {
  return ifPresent(() => readdirSync(directory).sort()) ?? [];
}
