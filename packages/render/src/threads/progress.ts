import type { Outcome } from '../render-release';

/** Where the outcomes of batches arrive, from any thread, and where the main thread waits for them. */
export class Progress {
  readonly finished = new Map<number, Outcome[]>();
  private resume?: () => void;

  finish(index: number, outcomes: Outcome[]): void {
    this.finished.set(index, outcomes);
    this.wake();
  }

  wake(): void {
    this.resume?.();
  }

  nextEvent(): Promise<void> {
    return new Promise((resume) => (this.resume = resume));
  }
}
