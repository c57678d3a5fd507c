import { remembered } from '@nx-manifests/core';
import type { Workspace } from '@nx-manifests/workspace';
import { setImmediate } from 'node:timers/promises';
import type { Outcome } from '../render-release';
import { helpersWanted, HelperThreads } from './helper-threads';
import { renderBatch, type Job } from './job';
import { WorkQueue } from './work-queue';

/**
 * Renders each job, on further threads once the work proves long enough to repay them. The outcomes
 * come app by app, in the order of the jobs, whichever thread made them.
 */
export async function* renderJobs<J extends Job>(
  workspace: Workspace,
  jobs: readonly J[],
): AsyncGenerator<[J, Outcome]> {
  // An app's environments stay on one thread, which loads and compiles the app once.
  const byApp = new Map<string, J[]>();
  for (const job of jobs) remembered(byApp, job.release.name, () => []).push(job);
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
