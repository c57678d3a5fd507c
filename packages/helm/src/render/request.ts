import type { Diagnostic } from '@nx-manifests/core';
import type { Dict } from '@nx-manifests/gotemplate';
import type { Chart } from '../chart/chart';
import type { RenderedDocument } from './documents/document';
import type { UnstableResult } from './templates/run';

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
   * Intercepts the random, clock and certificate functions, so that two renders can share their results. The
   * key identifies the template, the function, its arguments, and how many such calls came before.
   */
  readonly unstableResult?: UnstableResult;
  /** Which documents the caller will use; by default, all. The others are returned too, but get no warnings. */
  readonly isKept?: (document: RenderedDocument) => boolean;
}

export interface RenderResult {
  /** In Helm's order: resources by kind, then hooks. */
  readonly documents: readonly RenderedDocument[];
  /** The files in `crds/` of the chart and its enabled subcharts, whole and untemplated. */
  readonly crds: readonly Pick<RenderedDocument, 'source' | 'path' | 'text'>[];
  readonly warnings: readonly Diagnostic[];
}
