import { remembered } from '@nx-manifests/core';
import { setImmediate } from 'node:timers/promises';
import type { Plan } from './plan/plan';
import { renderPair, type Outcome, type PairOptions } from './render-pair';
import type { Pair } from './select';
import { helpersWanted, HelperThreads } from './threads/helper-threads';
import { WorkQueue } from './threads/work-queue';
import type { Workspace } from './workspace';

export interface Job extends Pair {
  readonly options: PairOptions;
  /** Where the caller has made it already. Other threads make their own. */
  readonly plan?: Plan;
}

/**
 * Renders each job, on further threads once the work proves long enough to repay them. The outcomes
 * come app by app, in the order of the jobs, whichever thread made them.
 */
export async function* renderJobs<J extends Job>(
  workspace: Workspace,
  jobs: readonly J[],
): AsyncGenerator<[J, Outcome]> {
  // An app's environments stay on one thread, which loads and compiles the app once.
  const byApp = new Map<Job['app'], J[]>();
  for (const job of jobs) remembered(byApp, job.app, () => []).push(job);
  const batches = [...byApp.values()];
  const queue = new WorkQueue(batches.length);
  const finished = new Map<number, Outcome[]>();
  const start = performance.now();
  let helpers: HelperThreads | undefined;

  try {
    for (const [awaited, batch] of batches.entries()) {
      while (!finished.has(awaited)) {
        const wanted = helpers ? 0 : helpersWanted(performance.now() - start, awaited, batches.length);
        if (wanted > 0) helpers = new HelperThreads(wanted, workspace, batches, queue, finished);
        const taken = queue.take();
        if (taken === undefined && helpers?.areRunning) await helpers.nextEvent();
        else {
          // With nothing left to take, the awaited batch belonged to a thread that died.
          const index = taken ?? awaited;
          finished.set(index, renderBatch(workspace, batches[index]!));
          if (helpers) await setImmediate();
        }
      }
      yield* finished.get(awaited)!.map((outcome, index): [J, Outcome] => [batch[index]!, outcome]);
      finished.delete(awaited);
    }
  } finally {
    helpers?.stop();
  }
}

export function renderBatch(workspace: Workspace, batch: readonly Job[]): Outcome[] {
  return batch.map(({ app, environment, options, plan }) =>
    renderPair(workspace, plan ?? workspace.plan(app, environment), options),
  );
}
