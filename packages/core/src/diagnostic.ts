import type { Code } from './codes';

export interface SourceLocation {
  /**
   * The path as the `FileSystem` knows it. A file inside an archive has a path such as
   * `charts/db.tgz/db/values.yaml`.
   */
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /**
   * The text of that line. It is left out where it would not help or is unsafe: a line of values may hold a
   * secret.
   */
  readonly lineText?: string;
}

/** An error or a warning as data. All of it is ordinary text, never byte strings. */
export interface Diagnostic {
  readonly code: Code;
  readonly message: string;
  readonly location?: SourceLocation;
  /** How the location was reached, innermost first: `included from`, `needed by`. */
  readonly trail?: readonly { readonly relation: string; readonly location: SourceLocation }[];
  /** Further lines, such as what to do. */
  readonly notes?: readonly string[];
  /** How many further findings of this code were not listed. */
  readonly repeats?: number;
  /** Set on a warning that the `warnings` setting raises to an error. */
  readonly severity?: 'error';
}

export type Trail = NonNullable<Diagnostic['trail']>;
