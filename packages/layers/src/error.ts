export interface SourceLocation {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** Given only for lines that hold an expression or name a parent: others may hold a secret. */
  readonly lineText?: string;
}

/** An error or a warning as data. */
export interface Diagnostic {
  /** Names the kind of fault, such as `unknown-parent`. */
  readonly code: string;
  readonly message: string;
  readonly location?: SourceLocation;
  /** How the location was reached, innermost first: `inherited by`, `used by`. */
  readonly trail?: readonly { readonly relation: string; readonly location: SourceLocation }[];
  /** Further lines, such as what to do. */
  readonly notes?: readonly string[];
  /** How many further findings of this code were not listed. */
  readonly repeats?: number;
  /** Set on a warning that the `warnings` setting raises to an error. */
  readonly severity?: 'error';
}

export type Trail = NonNullable<Diagnostic['trail']>;

/** A fault in a user's layer files. */
export class LayerError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function extendTrail(diagnostic: Diagnostic, trail: Trail): Diagnostic {
  return trail.length === 0 ? diagnostic : { ...diagnostic, trail: [...(diagnostic.trail ?? []), ...trail] };
}

/** Runs an action, and adds to any fault in it how that place was reached. */
export function withTrail<T>(trail: () => Trail, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof LayerError ? new LayerError(extendTrail(error.diagnostic, trail())) : error;
  }
}

/** A note that offers the known name nearest to a misspelt one, if any is near. */
export function suggest(name: string, known: Iterable<string>): string[] {
  const { closest, distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const candidates = [...known].filter((candidate) => candidate !== name);
  if (candidates.length === 0) return [];
  const nearest = closest(name, candidates);
  const tolerance = Math.min(name.length - 1, Math.max(2, name.length / 3));
  return distance(name, nearest) <= tolerance ? [`did you mean '${nearest}'?`] : [];
}
