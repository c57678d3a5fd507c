import type { Release, Workspace } from '@nx-manifests/workspace';

/** Finds the releases that one kind of file declares. */
export type ReleaseReader = (workspace: Workspace) => Declarations;

export interface Declarations {
  readonly releases: readonly Release[];
  /** False if a fault may hide further releases, so that no output can be taken for a leftover. */
  readonly isComplete: boolean;
}
