import { CHARACTERS_PER_STEP, MAX_EXPRESSION_STEPS, MAX_MERGED_VALUES, MAX_NESTING } from '../limits';
import type { Document } from './document';
import { ExpressionFault } from './expression';
import { errorAt } from './position';

type VisitLeaf = (leaf: unknown) => void;

const LARGE_MAP = 8;

/** Bounds the time and memory that one render takes. */
export class Budget {
  private steps = 0;
  private mergedValues = 0;
  /**
   * The cost of each large map. A map such as `values` is used by many expressions and never changes, so it
   * is measured only once.
   */
  private readonly measured = new WeakMap<object, { steps: number; height: number; visitLeaf?: VisitLeaf }>();

  spend(steps: number): void {
    if ((this.steps += steps) > MAX_EXPRESSION_STEPS) {
      throw new ExpressionFault('limit', `expressions took more than ${MAX_EXPRESSION_STEPS} steps`);
    }
  }

  /**
   * Counts every merge, since a small document can inherit a large parent, and a patch can have many targets.
   */
  spendOnMerge({ size, at }: Document): void {
    if ((this.mergedValues += size) > MAX_MERGED_VALUES) {
      throw errorAt(at, 'limit', `the layers merge more than the limit of ${MAX_MERGED_VALUES} values`);
    }
  }

  spendOnText(length: number): void {
    this.spend(1 + length / CHARACTERS_PER_STEP);
  }

  /**
   * Charges for a value at its printed size. A value that repeats one shared part is small in memory, but can
   * be huge when printed. Returns the number of levels below the value.
   */
  spendOn(value: unknown, visitLeaf?: VisitLeaf, depth = 0): number {
    refuseDepth(depth);
    if (typeof value === 'object' && value instanceof Map) return this.spendOnMap(value, visitLeaf, depth);
    if (!Array.isArray(value)) {
      // Strings and bytes have a length.
      this.spendOnText((value as { length?: number } | null | undefined)?.length ?? 0);
      visitLeaf?.(value);
      return 0;
    }
    this.spend(1);
    let height = 0;
    for (const item of value) height = Math.max(height, 1 + this.spendOn(item, visitLeaf, depth + 1));
    return height;
  }

  private spendOnMap(map: Map<string, unknown>, visitLeaf: VisitLeaf | undefined, depth: number): number {
    const isLarge = map.size >= LARGE_MAP;
    const known = isLarge ? this.measured.get(map) : undefined;
    if (known && (!visitLeaf || visitLeaf === known.visitLeaf)) {
      refuseDepth(depth + known.height);
      this.spend(known.steps);
      return known.height;
    }
    const before = this.steps;
    let height = 0;
    this.spend(1);
    for (const [key, item] of map) {
      this.spend(key.length / CHARACTERS_PER_STEP);
      height = Math.max(height, 1 + this.spendOn(item, visitLeaf, depth + 1));
    }
    if (isLarge) this.measured.set(map, { steps: this.steps - before, height, visitLeaf });
    return height;
  }
}

function refuseDepth(depth: number): void {
  if (depth > MAX_NESTING) {
    throw new ExpressionFault('limit', `a value is nested more than ${MAX_NESTING} levels deep`);
  }
}
