import type { Plan } from './plan/plan';
import { renderPair, type Outcome, type PairOptions } from './render-pair';
import type { Workspace } from './workspace';

/** Renders each plan, and gives the outcomes in the same order. */
export async function* renderPlans(
  workspace: Workspace,
  plans: readonly Plan[],
  options: PairOptions,
): AsyncGenerator<Outcome> {
  for (const plan of plans) yield renderPair(workspace, plan, options);
}
