import { remembered, type FileSystem } from '@nx-manifests/core';
import { MemoryFileSystem, unpackArchive } from '@nx-manifests/helm';
import type { Workspace } from '@nx-manifests/workspace';

const namesByArchive = (): Map<string, ReadonlySet<string>> => new Map();

/** The files of a chart's archive, by their paths from the chart's folder. */
export function filesOfArchive({ files }: Workspace, archive: string): FileSystem {
  const entries = unpackArchive(files.read(archive)!, archive);
  return new MemoryFileSystem(Object.fromEntries(entries.map((entry) => [entry.name, entry.read()])));
}

/** Many Applications share one archive, so this is remembered. */
export function hiddenFilesOfArchive(workspace: Workspace, archive: string): ReadonlySet<string> {
  return remembered(workspace.derived(namesByArchive), archive, () => {
    const entries = unpackArchive(workspace.files.read(archive)!, archive);
    return new Set(entries.map(({ name }) => name).filter((name) => name.startsWith('.')));
  });
}
