// The entry point of a helper thread.
import { Workspace } from '@nx-manifests/workspace';
import { parentPort, workerData } from 'node:worker_threads';
import { adoptBuilds } from '../engines/kustomize/run-kustomize';
import type { Assignment, BatchReport } from './helper-threads';
import { renderBatch } from './job';
import { WorkQueue } from './work-queue';

const { root, projects, batches, builds, queue: memory } = workerData as Assignment;
adoptBuilds(builds);
const workspace = new Workspace(root, { candidates: projects });
const queue = new WorkQueue(batches.length, memory);

for (let index = queue.take(); index !== undefined; index = queue.take()) {
  parentPort?.postMessage([index, renderBatch(workspace, batches[index]!)] satisfies BatchReport);
}
