import type { Limits } from '../limits';

const MAX_STRIDE = 64;
/** Reading processor time and memory use is slow. With this interval, a short run never reads them. */
const MILLISECONDS_BETWEEN_SAMPLES = 50;
/**
 * The most time that `excusing` leaves uncounted. Without a maximum, an endless loop of such work would never
 * stop.
 */
const MAX_EXCUSED_MILLISECONDS = 120_000;

interface Usage {
  readonly seconds: number;
  readonly memoryBytes: number;
}

function currentUsage(): Usage {
  const { user, system } = process.cpuUsage();
  const { heapUsed, external } = process.memoryUsage();
  return { seconds: (user + system) / 1e6, memoryBytes: heapUsed + external };
}

export function describeSize(bytes: number): string {
  return bytes % 2 ** 20 === 0 ? `${bytes / 2 ** 20} MiB` : `${bytes} bytes`;
}

/** Counts the work of one execution. */
export class Meter {
  steps = 0;
  /** Callers need not call `exceeded` until `steps` is greater than this. */
  nextCheck = 0;
  /** The bytes written by the top-level templates that have finished. */
  written = 0;
  private readonly startedAt = Date.now();
  private sampledAt = this.startedAt;
  /**
   * The number of steps between checks. It is small at the start and after slow steps, so that a run stops
   * soon after its time limit.
   */
  private stride = 1;
  private excused = 0;
  private baseline: Usage | undefined;

  constructor(readonly limits: Limits) {}

  /** Runs work that is slow by design, such as making a key, outside the limit on time. */
  excusing<Result>(work: () => Result): Result {
    const before = Date.now();
    const result = work();
    this.excused = Math.min(this.excused + Date.now() - before, MAX_EXCUSED_MILLISECONDS);
    return result;
  }

  /** Names the limit that has been passed, if one has. */
  exceeded(): string | undefined {
    const { steps, seconds, memoryBytes } = this.limits;
    if (this.steps > steps) return `${steps} steps`;
    const now = Date.now();
    const isSampleDue = now - this.sampledAt >= MILLISECONDS_BETWEEN_SAMPLES;
    this.stride = isSampleDue ? 1 : Math.min(2 * this.stride, MAX_STRIDE);
    this.nextCheck = Math.min(this.steps + this.stride, steps);
    if (!isSampleDue) return undefined;
    this.sampledAt = now;
    const usage = currentUsage();
    this.baseline ??= usage;
    // Processor time includes the other threads' work, so the elapsed time must be over the limit too.
    const spent = Math.min(
      usage.seconds - this.baseline.seconds,
      (now - this.startedAt - this.excused) / 1000,
    );
    if (spent > seconds) return `${seconds} seconds`;
    return usage.memoryBytes - this.baseline.memoryBytes > memoryBytes
      ? `${describeSize(memoryBytes)} of memory`
      : undefined;
  }
}
