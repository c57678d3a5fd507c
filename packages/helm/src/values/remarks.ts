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

/** Findings in the text of a values file that the parsed values no longer show. */
export interface FileRemarks {
  readonly warnings: readonly Diagnostic[];
  readonly respeltNumbers: readonly RespeltNumber[];
  /** The numbers that print as they were typed. */
  readonly plainNumbers: ReadonlySet<number>;
}

// Remarks are stored beside the values and not in them, because templates must see plain maps. Merging values
// also merges their remarks.
const remarksByValues = new WeakMap<Dict, readonly FileRemarks[]>();

/** One for each file that went into `values`, lowest first. */
export function remarksOf(values: Dict): readonly FileRemarks[] {
  return remarksByValues.get(values) ?? [];
}

export function withRemarks(values: Dict, remarks: readonly FileRemarks[]): Dict {
  if (remarks.length > 0) remarksByValues.set(values, remarks);
  return values;
}
