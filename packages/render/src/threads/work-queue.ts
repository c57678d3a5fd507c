/** Hands out the numbers below `length`, each once, to any of the threads that share its memory. */
export class WorkQueue {
  private readonly next: Int32Array;

  constructor(
    private readonly length: number,
    readonly memory = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT),
  ) {
    this.next = new Int32Array(memory);
  }

  take(): number | undefined {
    const index = Atomics.add(this.next, 0, 1);
    return index < this.length ? index : undefined;
  }
}
