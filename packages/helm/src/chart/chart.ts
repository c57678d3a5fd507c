import type { Diagnostic } from '@nx-manifests/core';
import type { ByteString, Dict } from '@nx-manifests/gotemplate';
import type { ChartDependency, ChartMetadata } from './metadata';

/**
 * A file of a chart, which is read on first use. Parsed templates and schemas are cached with this object as
 * the key.
 */
export interface ChartFile {
  /** Relative to the chart's folder, such as `templates/service.yaml`. */
  readonly name: string;
  /** The path to show in messages. See `SourceLocation.file`. */
  readonly path: string;
  bytes(): ByteString;
}

/**
 * A loaded chart. It is never changed, so apps can share it. To make a variant, copy it with `{ ...chart }`.
 */
export interface Chart {
  /** Its folder or archive. */
  readonly path: string;
  /** Whether it is read in place from outside its parent's `charts/`. */
  readonly isLinked: boolean;
  /** The parent's remote dependencies that it is read in place of, whatever its version. */
  readonly standsInFor?: readonly ChartDependency[];
  readonly metadata: ChartMetadata;
  readonly values: Dict;
  readonly schema?: ChartFile;
  readonly templates: readonly ChartFile[];
  /** What `.Files` shows, `crds/` included. */
  readonly files: readonly ChartFile[];
  /** As found, before aliases and conditions apply. */
  readonly subcharts: readonly Chart[];
  /** The warnings that were found while loading the chart. Every render of the chart reports them. */
  readonly warnings?: readonly Diagnostic[];
  /**
   * For a name that is not in `files`: the reason why `.Files` must fail, or `undefined` to treat the file as
   * missing, as Helm does.
   */
  readonly whyWithheld?: (name: string) => string | undefined;
}
