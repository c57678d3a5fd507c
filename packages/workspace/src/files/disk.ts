import { entriesOf, isSystemError } from '@nx-manifests/core';
import { readlinkSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readFileIfPresent } from './read-file';

export type DiskEntry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

/** Where a symbolic link ends. That place may not exist. */
export interface LinkEnd {
  readonly path: string;
  readonly isDirectory: boolean;
}

/** Where a workspace's files come from. Paths are absolute, and a missing one gives `undefined`. */
export interface Disk {
  entries(directory: string): readonly DiskEntry[] | undefined;
  /** `shownAs` is the name for messages. */
  read(file: string, shownAs: string): Buffer | undefined;
  follow(link: string): LinkEnd;
}

export const REAL_DISK: Disk = {
  entries: entriesOf,
  read: readFileIfPresent,
  follow(link) {
    try {
      return { path: realpathSync.native(link), isDirectory: statSync(link).isDirectory() };
    } catch (error) {
      if (!isSystemError(error, 'ENOENT', 'ENOTDIR', 'ELOOP')) throw error;
      return { path: resolve(realpathSync.native(dirname(link)), readlinkSync(link)), isDirectory: false };
    }
  },
};
