import type { Diagnostic } from '@nx-manifests/core';
import type { Chart } from '@nx-manifests/helm';
import type { ChartPart } from './plan-chart';

/** Layers apply only where a library is read in place; a copy in `charts/` would lose them in silence. */
export function packagedLayersWarnings(chart: Chart, part: ChartPart): Diagnostic[] {
  return chart.subcharts.flatMap((subchart) => {
    const isInPlace = part.folders.some(({ directory }) => directory === subchart.path);
    const layer = !isInPlace && subchart.files.find(({ name }) => /^layers\/.*\.(ya?ml|edn)$/.test(name));
    const below = packagedLayersWarnings(subchart, part);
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
