import type { Workspace } from '@nx-manifests/workspace';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { rememberedBuilds } from '../engines/kustomize/run-kustomize';
import type { Outcome } from '../render-release';
import type { Job } from './job';
import type { Progress } from './progress';
import type { WorkQueue } from './work-queue';

/** Each thread reads the workspace and compiles its libraries anew, and holds them in memory. */
const MAX_THREADS = 4;
/** Until then, the pace is that of cold code and says little. */
const MIN_OBSERVED_MS = 400;
/** The remaining work that repays one more thread. */
const WORK_PER_THREAD_MS = 6000;
/** As deep as the main thread's, so that a chart's recursion ends alike on both. */
const STACK_MIB = 1.15;
/**
 * From 2,048 MiB on, V8 lets a heap grow to four times what is in use; below that, to twice. At 10,000 apps
 * that is 200 MB for each thread.
 */
const HEAP_MIB = 2000;

/** What a helper thread is started with. */
export interface Assignment {
  readonly root: string;
  readonly projects: readonly string[];
  readonly batches: readonly (readonly Omit<Job, 'plan'>[])[];
  readonly queue: SharedArrayBuffer;
  /** What Kustomize has built already. */
  readonly builds: ReadonlyMap<string, string>;
}

export type BatchReport = [index: number, outcomes: Outcome[]];

/** `NX_MANIFESTS_THREADS` fixes the total number of threads. */
export function fixedThreadCount(): number | undefined {
  const fixed = Number.parseInt(process.env['NX_MANIFESTS_THREADS'] ?? '');
  return fixed >= 1 ? fixed : undefined;
}

/** How many rendering threads to add to the main one. `done` and `total` count releases. */
export function helpersWanted(elapsedMs: number, done: number, total: number): number {
  const fixed = fixedThreadCount();
  if (fixed) return Math.min(fixed, total - done) - 1;
  if (elapsedMs < MIN_OBSERVED_MS || done === 0) return 0;
  const repaid = Math.floor(((elapsedMs / done) * (total - done)) / WORK_PER_THREAD_MS);
  return Math.min(repaid + 1, availableParallelism(), MAX_THREADS, total - done) - 1;
}

/** Threads that take batches from the queue, and report to `progress`. */
export class HelperThreads {
  private readonly running = new Set<Worker>();

  constructor(
    count: number,
    workspace: Workspace,
    batches: readonly (readonly Job[])[],
    queue: WorkQueue,
    progress: Progress,
  ) {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    const workerData: Assignment = {
      root: workspace.root,
      projects: workspace.projects.map(({ directory }) => directory),
      batches: batches.map((batch) => batch.map(({ release, options }) => ({ release, options }))),
      queue: queue.memory,
      builds: rememberedBuilds(),
    };
    for (let started = 0; started < count; started++) {
      const worker = new Worker(join(__dirname, 'thread.js'), {
        workerData,
        resourceLimits: { stackSizeMb: STACK_MIB, maxOldGenerationSizeMb: HEAP_MIB },
      });
      this.running.add(worker);
      worker.on('message', ([index, outcomes]: BatchReport) => progress.finish(index, outcomes));
      // The main thread renders what a dead one had taken, and so meets and reports any lasting cause.
      worker.on('error', () => undefined);
      worker.on('exit', () => {
        this.running.delete(worker);
        progress.wake();
      });
    }
  }

  get areRunning(): boolean {
    return this.running.size > 0;
  }

  stop(): void {
    for (const worker of this.running) void worker.terminate();
  }
}
