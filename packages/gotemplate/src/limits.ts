/** What one `Execution` may use, over all its templates. The defaults are far above what any real chart needs. */
export interface Limits {
  /** Templates running inside one another. */
  readonly callDepth: number;
  /** Pieces of text, actions, calls and loop rounds. */
  readonly steps: number;
  /** The size of all output and of any one string; a list may have an eighth as many items. */
  readonly outputBytes: number;
  /**
   * Processor time. It stops loops with few but slow steps. Time spent waiting on a busy machine does not
   * count.
   */
  readonly seconds: number;
  /** Growth of the heap. */
  readonly memoryBytes: number;
}

export const DEFAULT_LIMITS: Limits = {
  callDepth: 5000,
  steps: 15_000_000,
  outputBytes: 64 * 2 ** 20,
  seconds: 8,
  memoryBytes: 512 * 2 ** 20,
};

/**
 * Blocks and parentheses inside one another. Executions share parsed templates, so they cannot set this
 * themselves.
 */
export const MAX_PARSE_NESTING = 500;

/** The most words, operators and braces in one template. Each becomes an object, so this bounds memory. */
export const MAX_TOKENS = 1_000_000;

/** The most bytes that can be used as a list, as by `range`. Each becomes an object, so this bounds memory. */
export const MAX_BYTE_ITEMS = 2_000_000;
