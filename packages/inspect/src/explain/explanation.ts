/** One thing that was done to a value or a field. */
export interface ExplainedStep {
  readonly action: 'set' | 'overrode' | 'merged' | 'deleted' | 'restored';
  /** A file, or a flag such as `--set`. */
  readonly source: string;
  readonly line?: number;
  /** What it wrote, as lines of YAML. */
  readonly value?: readonly string[];
  /** The source's role, such as `patch`, or the key that it wrote if that differs from the path. */
  readonly note?: string;
}

/** Holds no secret. */
export interface Explanation {
  /** Empty for all of the values. */
  readonly path: string;
  /** The final value as lines of YAML. Absent if it was deleted. */
  readonly value?: readonly string[];
  /** For a resource, the template or layer that produced it. */
  readonly producer?: string;
  /** In order of precedence, lowest first. */
  readonly steps: readonly ExplainedStep[];
}
