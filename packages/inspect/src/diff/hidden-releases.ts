import { remembered, type Diagnostic } from '@nx-manifests/core';
import { catalogOf } from '@nx-manifests/releases';
import { createPlan, renderRelease } from '@nx-manifests/render';
import { labelOf, type Lineage, type Release, type Workspace } from '@nx-manifests/workspace';
import type { Entry } from './pair-releases';

const faultsByRelease = (): Map<Release, Diagnostic | undefined> => new Map();

/**
 * What stands for a release that only `owner` declares, if `other` lacks it only because an ancestor is skipped or
 * fails there. Without this, a broken parent would seem to remove all of its releases.
 */
export function hiddenEntry(release: Release, owner: Workspace, other: Workspace): Entry | undefined {
  const { skipped, isComplete } = catalogOf(other);
  const seen = new Set<Release | undefined>([undefined]);
  for (let child: Release | undefined = release; !seen.has(child);) {
    seen.add(child);
    const parent: Lineage['parent'] = child?.lineage?.parent;
    if (!parent) break;
    const isParent = ({ name, environment }: typeof parent): boolean =>
      name === parent.name && environment === parent.environment;
    const twin = catalogOf(other).byName.get(parent.name)?.find(isParent);
    if (twin) {
      const fault = isComplete ? undefined : faultOf(other, twin);
      if (!fault) break;
      const message = `it cannot be compared, because ${labelOf(twin)}, which declares it, fails: ${fault.message}`;
      return { release: { ...release, fault: { code: fault.code, message, location: fault.location } } };
    }
    if (skipped.some(isParent)) return { skipReason: `${parent.name}, which declares it, is skipped` };
    child = catalogOf(owner).byName.get(parent.name)?.find(isParent);
  }
  return undefined;
}

function faultOf(workspace: Workspace, release: Release): Diagnostic | undefined {
  return remembered(
    workspace.derived(faultsByRelease),
    release,
    () => renderRelease(workspace, createPlan(workspace, release), { mode: 'return' }).error,
  );
}
