import type { Diagnostic, SourceLocation } from '@nx-manifests/core';

/**
 * One thing that is wrong or that was not checked. It is an error if it has a `severity`. Its `location` is the
 * template, layer or file that wrote the field. It holds no secret.
 */
export interface Finding extends Diagnostic {
  /** Such as `Deployment/web`. */
  readonly resource?: string;
  /** Such as `spec.replicas`. The message continues it: "must be a whole number". */
  readonly field?: string;
  /** The value that the field came from, if it came from one. */
  readonly value?: { readonly path: string; readonly location: SourceLocation };
}

/** The result for one app in one environment. It is plain data. */
export interface Validation {
  readonly app: string;
  readonly environment: string;
  readonly label: string;
  readonly resourceCount: number;
  /** The kind of each resource that had no schema, such as `cert-manager.io/v1 Certificate`. Settings do not hide these. */
  readonly withoutSchema: readonly string[];
  /** How often a rule of a CRD could not be evaluated. */
  readonly uncheckedRules: number;
  /** A render that fails is one finding. */
  readonly findings: readonly Finding[];
}
