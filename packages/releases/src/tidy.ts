import { clearOutput, foldersBesides, outputDirectoryOf, type Leftover } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';
import { catalogOf } from './catalog';
import type { Selection } from './select';

/** The output of releases that no longer exist. A selection of apps has none, and one of environments only theirs. */
export function findLeftovers(
  workspace: Workspace,
  { apps = [], environments = [] }: Selection = {},
): Leftover[] {
  const { releases, isComplete } = catalogOf(workspace);
  // The last good output of a release that cannot be read must survive.
  if (apps.length > 0 || !isComplete) return [];
  const live = new Set(releases.map((release) => outputDirectoryOf(workspace, release)));
  return foldersBesides(workspace, live, environments);
}

/** Removes leftovers, but for the `spared` folders, and gives the folders that it removed. */
export function tidyOutput(
  workspace: Workspace,
  selection?: Selection,
  spared: readonly string[] = [],
): string[] {
  const leftovers = findLeftovers(workspace, selection).filter(
    ({ directory }) => !spared.includes(directory),
  );
  return clearOutput(workspace, leftovers);
}
