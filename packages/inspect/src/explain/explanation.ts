import type { SourceLocation } from '@nx-manifests/core';
import type { TracedValue } from '../trace/tracer';
import type { ExplainedStep } from '../values/value-history';

/** Holds no secret. */
export interface Explanation {
  /** Empty for all of the values. */
  readonly path: string;
  /** The final value as lines of YAML. Absent if it was deleted. */
  readonly value?: readonly string[];
  /** Set for a release that a deployer's file declares. */
  readonly declaredAt?: SourceLocation;
  /** Set for a value of a release that has several charts. */
  readonly chart?: string;
  /** For a resource, the template or layer that produced it. */
  readonly producer?: string;
  /** In order of precedence, lowest first. */
  readonly steps: readonly ExplainedStep[];
  /** The variables that a layer's expression made the field from. */
  readonly variables?: readonly { readonly name: string; readonly steps: readonly ExplainedStep[] }[];
  /** The values that it is made from: a field's own, or for a value those of the parent release. */
  readonly from?: readonly TracedValue[];
  /** The same path in the release's further charts. */
  readonly others?: readonly Explanation[];
}
