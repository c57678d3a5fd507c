import type { Diagnostic } from '@nx-manifests/core';
import type { ByteString, Dict } from '@nx-manifests/gotemplate';
import type { ChartMetadata } from './metadata';

/** Read on first use. Its identity keys the caches of parsed templates and schemas. */
export interface ChartFile {
  /** Relative to the chart's folder, such as `templates/service.yaml`. */
  readonly name: string;
  /** Where users find it: see `SourceLocation.file`. */
  readonly path: string;
  bytes(): ByteString;
}

/** A loaded chart. Nothing changes it, so apps share it, and a variant is a spread copy. */
export interface Chart {
  /** Its folder or archive. */
  readonly path: string;
  /** Whether it is read in place from outside its parent's `charts/`. */
  readonly isLinked: boolean;
  readonly metadata: ChartMetadata;
  readonly values: Dict;
  readonly schema?: ChartFile;
  readonly templates: readonly ChartFile[];
  /** What `.Files` shows, `crds/` included. */
  readonly files: readonly ChartFile[];
  /** As found, before aliases and conditions apply. */
  readonly subcharts: readonly Chart[];
  /** Found while loading it. Every render of the chart repeats them. */
  readonly warnings?: readonly Diagnostic[];
  /** Why `.Files` must refuse a name that it does not show, or `undefined` to answer as Helm does. */
  readonly whyWithheld?: (name: string) => string | undefined;
}
