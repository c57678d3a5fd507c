import type { FieldPath, SourceLocation } from '@nx-manifests/core';
import type { SetFlags } from '@nx-manifests/helm';
import { givenFiles } from '../values/overrides';

/** One step of a chart's values. */
export type ValuesEntry = PatternEntry | ListedFileEntry | InlineEntry | SetEntry;

/** What a `values` pattern gives: a file that may be absent, and may end in `.yaml` or `.yml`. */
interface PatternEntry {
  readonly kind: 'pattern';
  readonly path: string;
}

export interface ListedFileEntry {
  readonly kind: 'file';
  readonly path: string;
  readonly isOptional?: boolean;
  /** The entries that set this together take the place of the chart's own `values.yaml`. */
  readonly replacesDefaults?: boolean;
  /** For an encrypted file, which only the render reads: it fails if a value matches this regular expression. */
  readonly refusal?: { readonly pattern: string; readonly message: string };
  /** Where it is listed. */
  readonly origin?: ValuesOrigin;
}

export interface InlineEntry {
  readonly kind: 'inline';
  /** YAML or JSON, as in a values file. */
  readonly text: string;
  readonly replacesDefaults?: boolean;
  readonly origin: ValuesOrigin;
}

export interface SetEntry {
  readonly kind: 'set';
  readonly flag: keyof SetFlags;
  /** What would follow the flag. For `setFile`, the file is a workspace path. */
  readonly text: string;
  readonly origin: ValuesOrigin;
}

/** Where an entry is written. It has no effect on what is rendered. */
export interface ValuesOrigin {
  readonly location: SourceLocation;
  /** The field that holds it, in the resource that declares the release. */
  readonly field?: FieldPath;
}

/** The files that an entry may read. */
export function pathsOfEntry(entry: ValuesEntry): string[] {
  if (entry.kind === 'set') return entry.flag === 'setFile' ? givenFiles({ setFile: [entry.text] }) : [];
  return entry.kind === 'inline' ? [] : [entry.path];
}
