import { catalogOf, failedRender, failedRoots } from '@nx-manifests/releases';
import type { Diagnostic } from '@nx-manifests/core';
import { labelOf, type Release, type Workspace } from '@nx-manifests/workspace';
import type { Entry } from './pair-releases';

type Identity = Pick<Release, 'name' | 'environment'>;

/**
 * What stands for a release that only `owner` declares, if `other` lacks it only because an ancestor is skipped or
 * fails there. Without this, a broken parent would seem to remove all of its releases. `environment` is the one that
 * is looked at in `other`, if it is not the release's own.
 */
export function hiddenEntry(
  release: Release,
  owner: Workspace,
  other: Workspace,
  environment = release.environment,
): Entry | undefined {
  const { skipped, isComplete } = catalogOf(other);
  const failing = (ancestor: Release, verb: string, { code, message, location }: Diagnostic): Entry => {
    const cause = `it cannot be compared, because ${labelOf(ancestor)}, which ${verb} it, fails: ${message}`;
    return { release: { ...release, environment, fault: { code, message: cause, location } } };
  };
  const seen = new Set<Release>();
  for (let child: Release | undefined = release; child?.lineage?.parent && !seen.has(child);) {
    seen.add(child);
    const parent: Identity = child.lineage.parent;
    const wanted = parent.environment === release.environment ? { ...parent, environment } : parent;
    const twin = releaseAt(other, wanted);
    if (twin) {
      const fault = isComplete ? undefined : failedRender(other, twin)?.error;
      if (!fault) break;
      return failing(twin, 'declares', fault);
    }
    if (skipped.some((skip) => skip.name === wanted.name && skip.environment === wanted.environment))
      return { skipReason: `${parent.name}, which declares it, is skipped` };
    child = releaseAt(owner, parent);
  }
  if (environment === release.environment || !release.lineage) return undefined;
  // Each environment may have a root of another name.
  const root = failedRoots(other).find((each) => [environment, 'default'].includes(each.release.environment));
  return root && failing(root.release, 'may declare', root.error);
}

function releaseAt(workspace: Workspace, { name, environment }: Identity): Release | undefined {
  return catalogOf(workspace)
    .byName.get(name)
    ?.find((release) => release.environment === environment);
}
