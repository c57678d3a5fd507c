import type { Plan } from './plan/plan';
import { renderPair, type Outcome, type PairOptions } from './render-pair';
import type { Workspace } from './workspace';

export interface Job {
  readonly plan: Plan;
  readonly options: PairOptions;
}

/** Renders each job, and gives the outcomes in the same order. */
export async function* renderJobs<J extends Job>(
  workspace: Workspace,
  jobs: readonly J[],
): AsyncGenerator<[J, Outcome]> {
  for (const job of jobs) yield [job, renderPair(workspace, job.plan, job.options)];
}
