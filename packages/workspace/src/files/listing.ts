import { childPath, type DirectoryEntry } from '@nx-manifests/core';

export interface FileEntry extends DirectoryEntry {
  /** For a symbolic link, the workspace path where it ends, which may not exist. */
  readonly target?: string;
}

/** A path that is no longer as it was read. */
export interface FileChange {
  readonly path: string;
  /** `folder` and `file`: one came or went. A link counts as a folder, since it may lead to one. */
  readonly kind: 'content' | 'file' | 'folder';
}

export interface Listing {
  readonly entries: readonly FileEntry[];
  readonly byName: ReadonlyMap<string, FileEntry>;
  readonly realPath: string;
}

export function listingChanges(directory: string, before?: Listing, now?: Listing): FileChange[] {
  const onlyIn = (listing?: Listing, other?: Listing): readonly FileEntry[] =>
    listing?.entries.filter(({ name, isDirectory, target }) => {
      const twin = other?.byName.get(name);
      return twin?.isDirectory !== isDirectory || twin.target !== target;
    }) ?? [];
  return [...onlyIn(before, now), ...onlyIn(now, before)].map(({ name, isDirectory, target }) => ({
    path: childPath(directory, name),
    kind: isDirectory || target !== undefined ? 'folder' : 'file',
  }));
}
