/** Levels of maps and lists in a file or in an expression's result. */
export const MAX_NESTING = 100;

/** Values that a YAML file's aliases may stand for, in all. */
export const MAX_ALIASED_VALUES = 100_000;

/** Wherever values are counted, a long text counts as several. */
export const CHARACTERS_PER_VALUE = 100;

/** Length of a chain of parents, or of variables that use variables. */
export const MAX_CHAIN = 100;

/** Steps that the expressions of one render may take: one per loop turn, value made or run of characters. */
export const MAX_EXPRESSION_STEPS = 5_000_000;
export const CHARACTERS_PER_STEP = 16;

/** Scalars, marks and runs of space in a YAML file, or forms in EDN. A parser takes some hundred bytes for each. */
export const MAX_TOKENS = 1_000_000;

/** Values that the files of one render may merge, each file as often as it is used. */
export const MAX_MERGED_VALUES = 2_000_000;
