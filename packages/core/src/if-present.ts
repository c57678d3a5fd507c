import { lstatSync, readdirSync, readFileSync, type Dirent, type Stats } from 'node:fs';
import { isSystemError } from './error';

/**
 * Returns `undefined` if the path that `use` needs does not exist. Checking first would not do, because
 * another process may delete the path at any moment.
 */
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

/** For a symbolic link, describes the link and not its target. */
export function statsOf(path: string): Stats | undefined {
  return ifPresent(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** Reads a file of any size. The size limit for a workspace's files does not apply here. */
export function readIfPresent(file: string): Buffer | undefined {
  return ifPresent(() => readFileSync(file));
}

export function listIfPresent(directory: string): string[] {
  return ifPresent(() => readdirSync(directory).sort()) ?? [];
}
