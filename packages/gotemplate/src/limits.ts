/** What one `Execution` may use, over all its templates. The defaults are far above what any real chart needs. */
export interface Limits {
  /** Templates running inside one another. */
  readonly callDepth: number;
  /** Pieces of text, actions, calls and loop rounds. */
  readonly steps: number;
  /** The size of all output and of any one string; a list may have an eighth as many items. */
  readonly outputBytes: number;
  /** Processor time, for loops whose few steps are each slow. A busy machine does not use it up. */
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

/** Blocks and parentheses inside one another. A parse is shared, so this is not set per execution. */
export const MAX_PARSE_NESTING = 500;

/** Words, operators and braces in one template, each of which becomes an object. */
export const MAX_TOKENS = 1_000_000;

/** Bytes that are taken as a list, each of which becomes an object. */
export const MAX_BYTE_ITEMS = 2_000_000;
