import type { Diagnostic } from '@nx-manifests/core';
import type { Root } from '../declared/root';
import type { Field } from '../declared/field';

/** What the readers of one Application's sources share. */
export interface ApplicationContext {
  readonly root: Root;
  readonly name: string;
  readonly project: string;
  /** The destination's, which may be empty. */
  readonly namespace: string;
  /** The sources that have a `ref`, by `$` and that name. Absent with `spec.source`. */
  readonly refs?: ReadonlyMap<string, Field>;
  /** Readers add the files that they read or look for. */
  readonly globs: string[];
  readonly warnings: Diagnostic[];
}

export function warnIgnored({ warnings }: ApplicationContext, ignored: Field, winner: Field): void {
  warnings.push({
    code: 'ignored-field',
    message: `Argo CD ignores '${ignored.label}', because '${winner.label}' is set`,
    location: ignored.location,
  });
}
