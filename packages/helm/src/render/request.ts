import type { Diagnostic } from '@nx-manifests/core';
import type { ByteString, Dict, Value } from '@nx-manifests/gotemplate';
import type { Chart } from '../chart/chart';

export interface RenderRequest {
  readonly chart: Chart;
  /** What Helm would get from `-f` and `--set`, already merged. Left unchanged. */
  readonly values: Dict;
  readonly releaseName: string;
  readonly namespace: string;
  readonly kubeVersion?: string;
  readonly apiVersions?: readonly string[];
  readonly isUpgrade?: boolean;
  readonly skipSchemaValidation?: boolean;
  /**
   * Stands between templates and the random, clock and certificate functions, so that two renders can
   * share results. `key` names the template, the function, its arguments and which such call it is.
   */
  readonly unstableResult?: (key: string, compute: () => Value) => Value;
  /** Which documents the caller will use; by default, all. The others are returned too, but get no warnings. */
  readonly isKept?: (document: RenderedDocument) => boolean;
}

export interface RenderedDocument {
  /** As in Helm's `# Source:` comment. */
  readonly source: string;
  /** The `ChartFile.path` of its template. */
  readonly path: string;
  /** Exactly what Helm prints under that comment. */
  readonly text: ByteString;
  /** `text` parsed, with whole numbers as `bigint` and keys in written order; `null` if it is empty. */
  readonly data: Dict | null;
  /** The events of its `helm.sh/hook` annotation. */
  readonly hooks: readonly string[];
}

export interface RenderResult {
  /** In Helm's order: resources by kind, then hooks. */
  readonly documents: readonly RenderedDocument[];
  /** The files in `crds/` of the chart and its enabled subcharts, whole and untemplated. */
  readonly crds: readonly Pick<RenderedDocument, 'source' | 'path' | 'text'>[];
  readonly warnings: readonly Diagnostic[];
}
