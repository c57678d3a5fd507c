/** How many keys and values one YAML text may hold, and how many values one JSON text. */
export const MAX_VALUES = 1_000_000;

/** How many bytes of text the aliases of one YAML text may stand for. */
export const MAX_ALIASED_BYTES = 64 * 1024 * 1024;

/** How many values the aliases of one YAML text may stand for. Helm's own rule stops near this too. */
export const MAX_ALIASED_VALUES = 1_250_000;

/** YAML's bound on the characters between the start of a key and its colon. */
export const MAX_KEY_LENGTH = 1024;
