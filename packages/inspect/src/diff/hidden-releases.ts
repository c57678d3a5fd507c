import { catalogOf, failedRender } from '@nx-manifests/releases';
import { labelOf, type Release, type Workspace } from '@nx-manifests/workspace';
import type { Entry } from './pair-releases';

type Identity = Pick<Release, 'name' | 'environment'>;

/**
 * What stands for a release that only `owner` declares, if `other` lacks it only because an ancestor is skipped or
 * fails there. Without this, a broken parent would seem to remove all of its releases.
 */
export function hiddenEntry(release: Release, owner: Workspace, other: Workspace): Entry | undefined {
  const { skipped, isComplete } = catalogOf(other);
  const seen = new Set<Release>();
  for (let child: Release | undefined = release; child?.lineage?.parent && !seen.has(child);) {
    seen.add(child);
    const parent: Identity = child.lineage.parent;
    const twin = releaseAt(other, parent);
    if (twin) {
      const fault = isComplete ? undefined : failedRender(other, twin)?.error;
      if (!fault) break;
      const message = `it cannot be compared, because ${labelOf(twin)}, which declares it, fails: ${fault.message}`;
      return { release: { ...release, fault: { code: fault.code, message, location: fault.location } } };
    }
    if (skipped.some(({ name, environment }) => name === parent.name && environment === parent.environment)) {
      return { skipReason: `${parent.name}, which declares it, is skipped` };
    }
    child = releaseAt(owner, parent);
  }
  return undefined;
}

function releaseAt(workspace: Workspace, { name, environment }: Identity): Release | undefined {
  return catalogOf(workspace)
    .byName.get(name)
    ?.find((release) => release.environment === environment);
}
