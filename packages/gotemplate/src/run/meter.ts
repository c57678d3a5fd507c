import type { Limits } from '../limits';

const MAX_STRIDE = 64;
/** Asking the system for time and memory is slow, so a short run never does. */
const MILLISECONDS_BETWEEN_SAMPLES = 50;
/** Bounded, so that an endless loop of excused work still ends. */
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
  /** `exceeded` is worth asking once `steps` has passed this. */
  nextCheck = 0;
  /** The size of what finished outermost templates have written. */
  written = 0;
  private readonly startedAt = Date.now();
  private sampledAt = this.startedAt;
  /** The steps between checks: few at first and after slow ones, so that the limit on time is not overshot. */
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
    // Processor time counts every thread, so the clock must agree.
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
