import { entriesOf, ifPresent, statsOf } from '@nx-manifests/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withUnixLineEnds } from './line-ends';
import type { OutputFiles } from './output-files';

/** How a folder on disk differs from what it should hold, by file name. */
export interface FolderChanges {
  readonly exists: boolean;
  readonly added: readonly string[];
  readonly changed: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: readonly string[];
}

export function compareFolder(directory: string, files: OutputFiles): FolderChanges {
  // Asking first is cheaper than the exception for a missing folder, which a first render meets for every app.
  const entries = statsOf(directory) && entriesOf(directory);
  const present = new Map(entries?.map((entry) => [entry.name, entry]));
  const changes = { added: [] as string[], changed: [] as string[], unchanged: [] as string[] };
  for (const [name, content] of files) {
    const entry = present.get(name);
    if (!entry) changes.added.push(name);
    else if (entry.isFile() && holds(join(directory, name), content)) changes.unchanged.push(name);
    else changes.changed.push(name);
  }
  return { exists: !!entries, ...changes, removed: [...present.keys()].filter((name) => !files.has(name)) };
}

export function hasChanges({ added, changed, removed }: FolderChanges): boolean {
  return added.length + changed.length + removed.length > 0;
}

/** Line ends are no difference, since git may convert them on checkout. */
export function holds(file: string, content: string): boolean {
  const present = ifPresent(() => readFileSync(file, 'latin1'));
  return present !== undefined && (present === content || withUnixLineEnds(present) === content);
}
