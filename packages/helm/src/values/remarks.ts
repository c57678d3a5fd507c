import type { Diagnostic, SourceLocation } from '@nx-manifests/core';
import type { Dict } from '@nx-manifests/gotemplate';

/** A number in a values file that a template would not print as it was typed. */
export interface RespeltNumber {
  readonly value: number;
  readonly written: string;
  /** The key before it on its line, if there is one. */
  readonly key?: string;
  readonly location: SourceLocation;
}

/** What only the text of a values file shows. */
export interface FileRemarks {
  readonly warnings: readonly Diagnostic[];
  readonly respeltNumbers: readonly RespeltNumber[];
  /** The numbers that print as they were typed. */
  readonly plainNumbers: ReadonlySet<number>;
}

// Kept beside the values, not in them, since templates must see plain maps. Merging carries them along.
const remarksByValues = new WeakMap<Dict, readonly FileRemarks[]>();

/** One for each file that went into `values`, lowest first. */
export function remarksOf(values: Dict): readonly FileRemarks[] {
  return remarksByValues.get(values) ?? [];
}

export function withRemarks(values: Dict, remarks: readonly FileRemarks[]): Dict {
  if (remarks.length > 0) remarksByValues.set(values, remarks);
  return values;
}
