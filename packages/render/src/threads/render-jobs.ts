import { remembered } from '@nx-manifests/core';
import type { Workspace } from '@nx-manifests/workspace';
import { setImmediate } from 'node:timers/promises';
import type { Outcome } from '../render-release';
import { helpersWanted, HelperThreads } from './helper-threads';
import { prepareBatch, renderBatch, type Job } from './job';
import { Progress } from './progress';
import { WorkQueue } from './work-queue';
import { isWriterWanted, WriterThread } from './writer-thread';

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
  const progress = new Progress();
  const { finished } = progress;
  const forDisk = jobs.filter(({ options }) => options.mode !== 'return');
  const writer = isWriterWanted(forDisk.length) ? new WriterThread() : undefined;
  const start = performance.now();
  let helpers: HelperThreads | undefined;
  let rendered = 0;

  try {
    for (const [awaited, batch] of batches.entries()) {
      while (!finished.has(awaited)) {
        const wanted = helpers ? 0 : helpersWanted(performance.now() - start, rendered, jobs.length);
        if (wanted > 0)
          helpers = new HelperThreads(
            Math.min(wanted, batches.length - 1),
            workspace,
            batches,
            queue,
            progress,
          );
        const taken = queue.take();
        if (taken === undefined && (helpers?.areRunning || writer?.isBusy)) {
          await progress.nextEvent();
          continue;
        }
        // With nothing left to take, the awaited batch belonged to a thread that died.
        const index = taken ?? awaited;
        const finish = (outcomes: Outcome[]): void => progress.finish(index, outcomes);
        if (writer) writer.write(prepareBatch(workspace, batches[index]!), finish);
        else finish(renderBatch(workspace, batches[index]!));
        rendered += batches[index]!.length;
        if (helpers || writer) await setImmediate();
      }
      yield* finished.get(awaited)!.map((outcome, index): [J, Outcome] => [batch[index]!, outcome]);
      finished.delete(awaited);
    }
  } finally {
    helpers?.stop();
    writer?.stop();
  }
}
