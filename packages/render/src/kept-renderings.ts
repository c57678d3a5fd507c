import type { Overrides, Release, Workspace } from '@nx-manifests/workspace';
import type { Plan } from './plan/plan';
import { hasOverrides, renderPlan, type Rendering } from './render-plan';

const renderingsByRelease = (): Map<Release, Rendering> => new Map();

/** For a release that is rendered to find what it declares. Its output then needs no second render. */
export function renderAndKeep(workspace: Workspace, plan: Plan): Rendering {
  const rendering = renderPlan(workspace, plan);
  workspace.derived(renderingsByRelease).set(plan.release, rendering);
  return rendering;
}

/** Like `renderPlan`, but takes what `renderAndKeep` has left, if that was the same render. */
export function keptOrRendered(
  workspace: Workspace,
  plan: Plan,
  options: { readonly overrides?: Overrides; readonly isCached?: boolean },
): Rendering {
  const renderings = workspace.derived(renderingsByRelease);
  const kept = renderings.get(plan.release);
  renderings.delete(plan.release);
  return kept && !options.isCached && !hasOverrides(options.overrides)
    ? kept
    : renderPlan(workspace, plan, options);
}
