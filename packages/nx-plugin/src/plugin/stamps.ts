// A file's or a folder's size, inode and times. Like git, we take an equal stamp for equal content.
import { isSystemError } from '@nx-manifests/core';
import { lstatSync, type Stats } from 'node:fs';
import { posix } from 'node:path';

/** Two changes within one tick of the file system's clock get the same time. Some tick only every two seconds. */
const FINE_TICK_MS = 100;
const COARSE_TICK_MS = 3000;

export function stampOf(root: string, path: string): string {
  return describe(statsAt(root, path));
}

/**
 * Gives the stamp of a path that has not changed since `readAt`, and so stands for what was read then. Gives nothing
 * for any other path, or for a link, whose target can change while it does not.
 */
export function settledStamps(root: string, readAt: number): (path: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  return function settledStamp(path: string): string | undefined {
    if (known.has(path)) return known.get(path);
    const parent = posix.dirname(path);
    // A folder that was moved in brings old files with it.
    const isInPlace = parent === '.' || (parent !== path && settledStamp(parent) !== undefined);
    const stats = isInPlace ? statsAt(root, path) : undefined;
    const stamp = stats && !stats.isSymbolicLink() && isOlder(stats, readAt) ? describe(stats) : undefined;
    known.set(path, stamp);
    return stamp;
  };
}

function isOlder({ ctimeMs, mtimeMs }: Stats, time: number): boolean {
  const tick = ctimeMs % 1000 === 0 || mtimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return Math.max(ctimeMs, mtimeMs) + tick < time;
}

function describe(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
}

function statsAt(root: string, path: string): Stats | undefined {
  try {
    return lstatSync(`${root}/${path}`, { throwIfNoEntry: false });
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}
