import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { Receipt } from '../output/deliver';
import { deliverNow, outcomeOf, type Outcome, type Prepared } from '../render-release';
import { fixedThreadCount } from './helper-threads';

/** The releases that repay the thread's start. */
const MIN_RELEASES = 60;
/** The most batches that wait in memory for a slow disk. */
const MAX_WAITING = 64;

interface Waiting {
  readonly batch: readonly Prepared[];
  readonly finish: (outcomes: Outcome[]) => void;
}

export function isWriterWanted(releasesForDisk: number): boolean {
  return releasesForDisk >= MIN_RELEASES && !fixedThreadCount() && availableParallelism() > 1;
}

/**
 * Writes output while the main thread renders on. In the profile of 200 apps, creating files is an eighth of
 * the work. Unlike a helper, this thread reads no workspace and compiles nothing, so it pays in short runs too.
 */
export class WriterThread {
  private readonly waiting: Waiting[] = [];
  private worker?: Worker;

  constructor() {
    this.worker = startWorker()
      ?.on('message', (receipts: (Receipt | undefined)[]) => {
        const { batch, finish } = this.waiting.shift()!;
        finish(batch.map((prepared, index) => outcomeOf(prepared, receipts[index])));
      })
      // The main thread writes what a dead one has left, and so meets and reports any lasting cause.
      .on('error', () => undefined)
      .on('exit', () => {
        this.worker = undefined;
        this.waiting.splice(0).forEach(writeHere);
      });
  }

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  /** Calls `finish` once the batch is on disk. */
  write(batch: readonly Prepared[], finish: Waiting['finish']): void {
    if (!this.worker || this.waiting.length >= MAX_WAITING) return writeHere({ batch, finish });
    this.waiting.push({ batch, finish });
    this.worker.postMessage(batch.map(({ delivery }) => delivery));
  }

  /** Drops what has not been written yet. */
  stop(): void {
    void this.worker?.removeAllListeners('message').terminate();
    this.waiting.length = 0;
  }
}

/** Node's permissions, or a limit on threads, may refuse one. The main thread then writes everything. */
function startWorker(): Worker | undefined {
  const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
  try {
    return new Worker(join(__dirname, 'writer.js'));
  } catch {
    return undefined;
  }
}

function writeHere({ batch, finish }: Waiting): void {
  finish(batch.map(deliverNow));
}
