/** Levels of maps and lists in a file or in an expression's result. */
export const MAX_NESTING = 100;

/** Total number of values that a YAML file's aliases may expand to. */
export const MAX_ALIASED_VALUES = 100_000;

/** In the limits on values, a string counts as one more value for each run of this many characters. */
export const CHARACTERS_PER_VALUE = 100;

/** Length of a chain of parents, or of variables that use variables. */
export const MAX_CHAIN = 100;

/**
 * Steps that the expressions of one render may take.
 * Each loop iteration, each value created and each `CHARACTERS_PER_STEP` characters is one step.
 */
export const MAX_EXPRESSION_STEPS = 5_000_000;
export const CHARACTERS_PER_STEP = 16;

/**
 * Tokens in a YAML file (scalars, punctuation, runs of spaces), or forms in an EDN file.
 * The parser needs a few hundred bytes of memory for each.
 */
export const MAX_TOKENS = 1_000_000;

/** Values that one render may merge. A file counts again each time that it is used. */
export const MAX_MERGED_VALUES = 2_000_000;
