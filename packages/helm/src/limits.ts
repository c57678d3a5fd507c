import { FunctionError } from '@nx-manifests/gotemplate';

// The limits on data. Helm has none of them; it runs out of memory or stack instead.

const MIB = 2 ** 20;

export const MAX_STRING_BYTES = 64 * MIB;
/**
 * The limit on text that is escaped, parsed or laid out piece by piece. Such work takes many times the text's
 * size in memory.
 */
const MAX_WORKED_BYTES = 8 * MIB;
export const MAX_LIST_ITEMS = 2_000_000;
export const MAX_NESTING = 1000;

/** Keys and values in one YAML text, or values in one JSON text. */
export const MAX_VALUES = 1_000_000;
/** Line breaks and escapes in one YAML text, or in the output of one render. */
export const MAX_TEXT_PIECES = 4_000_000;

/**
 * The most values that the aliases of one YAML text may expand to. Helm's own rule stops near this number
 * too.
 */
export const MAX_ALIASED_VALUES = 1_250_000;
export const MAX_ALIASED_BYTES = 64 * MIB;

export function checkStringSize(bytes: number): void {
  if (bytes > MAX_STRING_BYTES) {
    throw new FunctionError(`the result would be larger than the limit of ${MAX_STRING_BYTES / MIB} MiB`);
  }
}

export function checkWorkedSize(bytes: number): void {
  if (bytes > MAX_WORKED_BYTES) {
    throw new FunctionError(`the text is longer than this function's limit of ${MAX_WORKED_BYTES / MIB} MiB`);
  }
}

export function checkListSize(items: number): void {
  if (items > MAX_LIST_ITEMS) {
    throw new FunctionError(`the result would have more than the limit of ${MAX_LIST_ITEMS} items`);
  }
}

/** For work that holds each character as a value of its own. */
export function checkCharacterCount(bytes: number): void {
  if (bytes > MAX_LIST_ITEMS) {
    throw new FunctionError(`the text is longer than this function's limit of ${MAX_LIST_ITEMS} bytes`);
  }
}

/** Limits one traversal of a value. A value may contain itself, or reach the same part by very many paths. */
export class WalkBudget {
  private items = 0;
  private workedBytes = 0;

  enter(depth: number, items: number): void {
    if (depth > MAX_NESTING) {
      throw new FunctionError(`the value contains itself or is nested more than ${MAX_NESTING} levels deep`);
    }
    checkListSize((this.items += items));
  }

  /** Counts a text that needs escapes or layout. */
  work(text: string): void {
    checkWorkedSize((this.workedBytes += text.length));
  }
}
