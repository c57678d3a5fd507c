import { FunctionError } from '@nx-manifests/gotemplate';

// Helm has no such limits; it runs out of memory or stack instead.
export const MAX_STRING_BYTES = 64 * 1024 * 1024;
export const MAX_LIST_ITEMS = 2_000_000;
export const MAX_NESTING = 1000;

export function checkStringSize(bytes: number): void {
  if (bytes > MAX_STRING_BYTES) {
    throw new FunctionError(`the result would be larger than the limit of ${MAX_STRING_BYTES >> 20} MiB`);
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

/** Bounds one walk over a value, which may contain itself or reach one part by very many paths. */
export class WalkBudget {
  private items = 0;

  enter(depth: number, items: number): void {
    if (depth > MAX_NESTING) {
      throw new FunctionError(`the value contains itself or is nested more than ${MAX_NESTING} levels deep`);
    }
    checkListSize((this.items += items));
  }
}
