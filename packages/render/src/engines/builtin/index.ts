import { renderChart, splitManifests } from '@nx-manifests/helm';
import { chartEngine } from '../../chart/chart-engine';

/** Renders a chart in this process. */
export const builtinEngine = chartEngine(({ request, includeCrds, watch }) => {
  const { documents, crds, warnings } = renderChart({ ...request, isKept: watch.isKept });
  const definitions = includeCrds
    ? crds.flatMap(({ text, source, path }) => splitManifests(text, source, path, watch))
    : [];
  return { documents: [...definitions, ...documents], warnings };
});
