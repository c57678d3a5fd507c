import type { Data, DataMap, Diagnostic, Resource } from '@nx-manifests/core';
import { resolveValues, type Chart, type RenderRequest } from '@nx-manifests/helm';
import { renderLayers, type LayerPlan, type LayerResource, type RenderResult } from '@nx-manifests/layers';
import { isIncluded, toDataMap, type Inclusions } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { resourceFromData } from '../resources/from-documents';
import { respeltNumberWarnings } from './respelt-numbers';

export interface LayeredResource extends Resource {
  readonly origins?: LayerResource['origins'];
}

export interface LayersRequest {
  readonly layers: LayerPlan;
  readonly helm: RenderRequest;
  readonly environment: string;
  readonly inclusions: Inclusions;
  readonly trackOrigins?: boolean;
}

/** Patches the templates' resources, and adds those of the layers' documents. */
export function applyLayers(
  templated: readonly Resource[],
  { layers, helm, environment, inclusions, trackOrigins }: LayersRequest,
): { resources: LayeredResource[]; warnings: Diagnostic[]; deleted: Resource[] } {
  const { chart } = helm;
  const patchable = layers.hasPatches ? templated : [];
  const render = (values: Data, trackOrigins?: boolean): RenderResult =>
    renderLayers(layers, {
      variables: {
        values,
        release: textMap({ name: helm.releaseName, namespace: helm.namespace, service: 'Helm' }),
        chart: textMap({
          name: chart.metadata.name,
          version: chart.metadata.version,
          appVersion: chart.metadata.appVersion ?? '',
        }),
        env: environment,
      },
      readFile: (path) => readChartFile(chart, path),
      resources: patchable.map(({ data, source, text }) => ({ data: data(), source, text })),
      trackOrigins,
    });
  const values = toDataMap(resolveValues(chart, helm.values));
  const { resources, warnings } = render(values, trackOrigins);
  warnings.push(
    ...respeltNumberWarnings(helm, values, resources, (marked) => render(marked, true).resources),
  );
  const layered = resources.flatMap(({ data, source, index = -1, isChanged, origins }) => {
    if (!isChanged) return { ...templated[index]!, origins };
    const made = resourceFromData(data, source);
    return isIncluded(made.hooks, inclusions) ? { ...made, origins } : [];
  });
  const remaining = new Set(resources.map(({ index }) => index));
  const deleted = patchable.filter((_, index) => !remaining.has(index));
  return { resources: layers.hasPatches ? layered : [...templated, ...layered], warnings, deleted };
}

function textMap(fields: Record<string, string>): DataMap {
  return new Map(Object.entries(fields));
}

/** `file()` sees what `.Files` sees. */
function readChartFile(chart: Chart, path: string): Uint8Array {
  const name = posix.normalize(path);
  const file = chart.files.find((candidate) => candidate.name === name);
  if (file) return Buffer.from(file.bytes(), 'latin1');
  throw new Error(chart.whyWithheld?.(name) ?? 'the app has no such file');
}
