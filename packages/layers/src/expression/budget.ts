import { CHARACTERS_PER_STEP, MAX_EXPRESSION_STEPS, MAX_NESTING } from '../limits';
import { ExpressionFault } from './expression';

/** Bounds the time and memory that the expressions of one render take. */
export class Budget {
  private steps = 0;

  spend(steps: number): void {
    if ((this.steps += steps) > MAX_EXPRESSION_STEPS) {
      throw new ExpressionFault('limit', `expressions took more than ${MAX_EXPRESSION_STEPS} steps`);
    }
  }

  spendOnText(length: number): void {
    this.spend(1 + length / CHARACTERS_PER_STEP);
  }

  /** Pays for a value as if it were written out, since shared parts can make a small value print large. */
  spendOn(value: unknown, visitLeaf?: (leaf: unknown) => void, depth = 0): void {
    if (depth > MAX_NESTING) {
      throw new ExpressionFault('limit', `a value is nested more than ${MAX_NESTING} levels deep`);
    }
    if (Array.isArray(value)) {
      this.spend(1);
      for (const item of value) this.spendOn(item, visitLeaf, depth + 1);
    } else if (typeof value === 'object' && value instanceof Map) {
      this.spend(1);
      for (const [key, item] of value as Map<string, unknown>) {
        this.spend(key.length / CHARACTERS_PER_STEP);
        this.spendOn(item, visitLeaf, depth + 1);
      }
    } else {
      // Strings and bytes have a length.
      this.spendOnText((value as { length?: number } | null | undefined)?.length ?? 0);
      visitLeaf?.(value);
    }
  }
}
