import { knownNamesNotes, remembered, unlessFaulty, UsageError } from '@nx-manifests/core';
import { appNames, type Selection } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import type { Side } from './base/open-base';

/** One app in one environment, on the sides that have it. */
export interface PlanPair {
  readonly app: string;
  readonly environment: string;
  base?: Plan;
  work?: Plan;
}

/** Pairs plans by their output folder. The selection may name what only one side has. */
export function pairPlans(base: Side, work: Side, { apps = [], environments = [] }: Selection): PlanPair[] {
  const names = apps.flatMap((app) => {
    const found = [work, base].flatMap(({ workspace }) => unlessFaulty(() => appNames(workspace, app)) ?? []);
    return found.length > 0 ? found : appNames(work.workspace, app);
  });
  const pairs = new Map<string, PlanPair>();
  for (const [side, { plans }] of [
    ['work', work],
    ['base', base],
  ] as const) {
    for (const plan of plans) {
      const { name: app, environment } = plan.release;
      if (names.length > 0 && !names.includes(app)) continue;
      remembered(pairs, `${environment}/${app}`, (): PlanPair => ({ app, environment }))[side] = plan;
    }
  }
  const known = environmentsOfPairs(work, [...pairs.values()]);
  const unknown = environments.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const notes = knownNamesNotes(unknown, 'environments', known);
    throw new UsageError({
      code: 'unknown-environment',
      message: `neither side has the environment '${unknown}'`,
      notes,
    });
  }
  return [...pairs.values()]
    .filter(({ environment }) => environments.length === 0 || environments.includes(environment))
    .sort((a, b) => Number(a.app > b.app) - Number(a.app < b.app));
}

/** The declared ones in their order, then any others that the pairs have. */
export function environmentsOfPairs({ workspace }: Side, pairs: readonly PlanPair[]): string[] {
  const declared = workspace.settings.environments?.keys() ?? [];
  return [...new Set([...declared, ...pairs.map(({ environment }) => environment).sort()])];
}
