import type { Release, Workspace } from '@nx-manifests/workspace';
import { createPlan } from '../create-plan';
import type { Plan } from '../plan/plan';
import {
  deliverNow,
  prepareRelease,
  type Outcome,
  type OutputOptions,
  type Prepared,
} from '../render-release';

export interface Job {
  readonly release: Release;
  readonly options: OutputOptions;
  /** Where the caller has made it already. Other threads make their own. */
  readonly plan?: Plan;
}

export function renderBatch(workspace: Workspace, batch: readonly Job[]): Outcome[] {
  return prepareBatch(workspace, batch).map(deliverNow);
}

export function prepareBatch(workspace: Workspace, batch: readonly Job[]): Prepared[] {
  const prepared = batch.map(({ release, options, plan }) =>
    prepareRelease(workspace, plan ?? createPlan(workspace, release), options),
  );
  // A batch holds all of an app's releases, so the run has no more use for the app's own files.
  const directory = batch[0]?.release.directory;
  if (directory) workspace.unload(directory);
  return prepared;
}
