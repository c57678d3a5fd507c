import { remembered } from '@nx-manifests/core';
import type { Release, Workspace } from '@nx-manifests/workspace';
import { readProjectFolders } from './project-folders/read-project-folders';
import type { Declarations, ReleaseReader } from './readers/reader';

const READERS: readonly ReleaseReader[] = [readProjectFolders];

/** What is deployed where, from all readers. */
export interface Catalog extends Declarations {
  /** The releases of each app, one for each of its environments. */
  readonly byName: ReadonlyMap<string, readonly Release[]>;
}

export function catalogOf(workspace: Workspace): Catalog {
  return workspace.derived(readCatalog);
}

function readCatalog(workspace: Workspace): Catalog {
  const found = READERS.map((read) => read(workspace));
  const releases = found.flatMap((declarations) => declarations.releases);
  const byName = new Map<string, Release[]>();
  for (const release of releases) remembered(byName, release.name, () => []).push(release);
  return { releases, byName, isComplete: found.every(({ isComplete }) => isComplete) };
}
