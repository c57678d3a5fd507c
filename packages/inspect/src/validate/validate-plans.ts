import { remembered, unlessFaulty } from '@nx-manifests/core';
import { selectReleases } from '@nx-manifests/releases';
import { createPlan, renderPlan, type Plan } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';
import { EnvironmentContents } from './environment';
import type { Validation } from './finding';
import { ReleaseCheck } from './release-check';
import { schemaSources } from './schema-sources';
import { UnusedValues } from './unused-values';

export interface ValidateOptions {
  /**
   * Makes each result depend only on its own plan and on its environment's `schemaSources`, so that it can be cached.
   * That leaves out what needs every app: resources with two owners, and unused keys in files that apps share.
   */
  readonly isIsolated?: boolean;
  readonly onProgress?: (plan: Plan, done: number) => void;
}

/** Renders and checks the plans. Returns one result for each, in their order. Throws only for faulty `schemas`. */
export function validatePlans(
  workspace: Workspace,
  plans: readonly Plan[],
  { isIsolated = false, onProgress }: ValidateOptions = {},
): Validation[] {
  const environments = new Map<string, EnvironmentContents>();
  const unusedValues = new UnusedValues(workspace, isIsolated);
  const checks = new Map<Plan, ReleaseCheck>();
  for (const plan of plans) {
    const name = plan.release.environment;
    const check = new ReleaseCheck(
      workspace,
      plan,
      remembered(environments, name, () => new EnvironmentContents(workspace, name)),
    );
    if (check.start()) check.attempt(() => unusedValues.add(plan));
    checks.set(plan, check);
    onProgress?.(plan, checks.size);
  }
  for (const [name, environment] of environments) {
    const own = [...checks.values()].filter(({ plan }) => plan.release.environment === name);
    for (const plan of otherPlans(workspace, name, own, isIsolated)) {
      const rendering = unlessFaulty(() => renderPlan(workspace, plan));
      if (rendering) environment.add(plan, rendering.resources);
      else environment.failed.push(plan);
    }
    for (const owners of isIsolated ? [] : environment.shared()) {
      for (const owner of owners) checks.get(owner.plan)?.addShared(owner, owners);
    }
  }
  return [...checks].map(([plan, check]) => {
    check.add(unusedValues.findingsOf(plan));
    return check.finish();
  });
}

/** The other apps of an environment that must be rendered too. */
function otherPlans(
  workspace: Workspace,
  environment: string,
  checks: readonly ReleaseCheck[],
  isIsolated: boolean,
): Plan[] {
  const done = new Set(checks.map(({ plan }) => plan.release.name));
  if (!isIsolated) {
    const others = selectReleases(workspace, { environments: [environment] }).filter(
      ({ name }) => !done.has(name),
    );
    return others.map((release) => createPlan(workspace, release));
  }
  if (!checks.some(({ hasCustomResources }) => hasCustomResources)) return [];
  return schemaSources(workspace, environment).plans.filter(({ release }) => !done.has(release.name));
}
