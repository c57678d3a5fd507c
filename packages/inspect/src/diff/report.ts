import type { Diagnostic } from '@nx-manifests/core';
import type { Json } from '../compare/tree';

// A report is plain data, holds no secret, and is what `diff --format json` prints.

export interface FieldChange {
  /** A path in the form that `explain` accepts, such as `spec.containers[web].image`. */
  readonly path: string;
  readonly action: 'added' | 'removed' | 'changed' | 'reordered';
  readonly before?: Json;
  readonly after?: Json;
  /** Each starts with `-`, `+` or a space. `@` alone stands for unchanged lines that are left out. */
  readonly lines: readonly string[];
  /** Set on a label that only repeats the chart's or the app's version. */
  readonly isVersionLabel?: true;
}

export interface ResourceChange {
  readonly apiVersion: string;
  readonly kind: string;
  readonly name: string;
  /** Set if it has been renamed, as when its name ends in a hash of its content. */
  readonly previousName?: string;
  /** Empty where the resource names none. */
  readonly namespace: string;
  readonly source: string;
  readonly action: 'added' | 'removed' | 'changed';
  /** An added or removed resource has a single change, with an empty path. */
  readonly changes: readonly FieldChange[];
}

export type SideName = 'base' | 'work tree';

export interface SideError extends Diagnostic {
  readonly side: SideName;
}

export interface PairDiff {
  readonly app: string;
  readonly environment: string;
  /** `skipped`: the work tree cannot render it. `unskipped`: the base cannot. Neither has resources to compare. */
  readonly status: 'added' | 'removed' | 'changed' | 'unchanged' | 'failed' | 'skipped' | 'unskipped';
  /** Why it is skipped, or was. */
  readonly skipReason?: string;
  readonly resources: readonly ResourceChange[];
  readonly errors: readonly SideError[];
}

export interface DiffReport {
  /** `commit` is the merge base of `revision` and HEAD. */
  readonly base: { readonly revision: string; readonly commit: string };
  /** Set where two environments are compared. The first is then the base's `revision`, and there is no `commit`. */
  readonly between?: readonly [string, string];
  /** The environments of both sides, in the order of the settings. */
  readonly environments: readonly string[];
  /** The pairs of app and environment that were rendered. */
  readonly pairs: readonly PairDiff[];
  /** The number of pairs that were not rendered, because none of their inputs changed. */
  readonly unaffected: number;
  readonly warnings: readonly Diagnostic[];
}
