// The entry point of a helper thread.
import { parentPort, workerData } from 'node:worker_threads';
import { renderBatch } from '../render-jobs';
import { selectPairs } from '../select';
import { Workspace } from '../workspace';
import type { Assignment, BatchReport } from './helper-threads';
import { WorkQueue } from './work-queue';

const { root, projects, batches, queue: memory } = workerData as Assignment;
const workspace = new Workspace(root, { candidates: projects });
const queue = new WorkQueue(batches.length, memory);

for (let index = queue.take(); index !== undefined; index = queue.take()) {
  const jobs = batches[index]!.map(({ directory, environment, options }) => ({
    ...selectPairs(workspace, { apps: [`./${directory}`], environments: [environment] })[0]!,
    options,
  }));
  parentPort?.postMessage([index, renderBatch(workspace, jobs)] satisfies BatchReport);
}
