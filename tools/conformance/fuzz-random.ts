import { createHash } from 'node:crypto';

/** The same seed gives the same choices on every machine. */
export class Random {
  private pool = Buffer.alloc(0);
  private refills = 0;

  constructor(private readonly seed: string) {}

  below(limit: number): number {
    if (this.pool.length === 0)
      this.pool = createHash('sha512').update(`${this.seed}:${this.refills++}`).digest();
    const drawn = this.pool.readUInt32LE();
    this.pool = this.pool.subarray(4);
    return drawn % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  several<T>(fewest: number, most: number, make: () => T): T[] {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, make);
  }
}
