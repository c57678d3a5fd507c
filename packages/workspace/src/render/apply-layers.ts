import type { DataMap, Diagnostic } from '@nx-manifests/core';
import { resolveValues, toBytes, type Chart, type RenderRequest } from '@nx-manifests/helm';
import { renderLayers, stringifyResource, type LayerPlan, type LayerResource } from '@nx-manifests/layers';
import { posix } from 'node:path';
import type { Plan } from '../plan/plan';
import type { Inclusions } from '../settings/inclusions';
import { toDataMap } from './data';
import { hooksOf, isIncluded } from './inclusions';
import { parseResource, resourceOf, type Resource } from './resource';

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
): { resources: LayeredResource[]; warnings: Diagnostic[] } {
  const { chart } = helm;
  const patchable = layers.hasPatches ? templated : [];
  const { resources, warnings } = renderLayers(layers, {
    variables: {
      values: toDataMap(resolveValues(chart, helm.values)),
      release: textMap({ name: helm.releaseName, namespace: helm.namespace, service: 'Helm' }),
      chart: textMap({
        name: chart.metadata.name,
        version: chart.metadata.version,
        appVersion: chart.metadata.appVersion ?? '',
      }),
      env: environment,
    },
    readFile: (path) => readChartFile(chart, path),
    resources: patchable.map(({ text, source }) => ({ data: toDataMap(parseResource(text)), source })),
    trackOrigins,
  });
  const included = resources.filter(
    ({ data, isChanged }) => !isChanged || isIncluded(hooksOf(data), inclusions),
  );
  const layered = included.map((resource) => {
    const original = resource.isChanged ? undefined : templated[resource.index ?? -1];
    return { ...(original ?? written(resource)), origins: resource.origins };
  });
  return { resources: layers.hasPatches ? layered : [...templated, ...layered], warnings };
}

/** Layers apply only where a library is read in place; a copy in `charts/` would lose them in silence. */
export function packagedLayersWarnings(chart: Chart, plan: Plan): Diagnostic[] {
  return chart.subcharts.flatMap((subchart) => {
    const isInPlace = plan.sources.some(({ directory }) => directory === subchart.path);
    const layer = !isInPlace && subchart.files.find(({ name }) => /^layers\/.*\.(ya?ml|edn)$/.test(name));
    const below = packagedLayersWarnings(subchart, plan);
    if (!layer) return below;
    const warning: Diagnostic = {
      code: 'packaged-layers',
      message: `the layers of '${subchart.metadata.name}' are not applied, because it is a copy in charts/`,
      location: { file: layer.path },
      notes: ['to apply them, depend on its source folder with a file:// repository'],
    };
    return [warning, ...below];
  });
}

function written({ data, source }: LayerResource): Resource {
  return resourceOf(data, toBytes(stringifyResource(data)), source, (text) => text);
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
