import { isWithin } from '@nx-manifests/core';
import { mergeValues, type Chart, type Dict } from '@nx-manifests/helm';
import {
  baseValuesPath,
  existingFiles,
  mirroredDirectories,
  ownFolderOf,
  refuseCiphertext,
  type Workspace,
} from '@nx-manifests/workspace';
import type { ChartPart } from './plan-chart';

const INHERIT_ANNOTATION = 'nx-manifests/inherit';

export interface ValuesLayer {
  readonly file: string;
  readonly values: Dict;
}

/** A chart's `values.yaml`, then, for a library, its files for the plan's environment. */
export function ownDefaults(workspace: Workspace, part: ChartPart, chart: Chart): ValuesLayer[] {
  const base = baseValuesPath(chart.path);
  const folder = part.folders.find(({ directory }) => directory === chart.path);
  if (!folder || mirroredDirectories(workspace, part.source).includes(chart.path)) {
    refuseCiphertext(chart.values, base);
    return [{ file: base, values: chart.values }];
  }
  // The app's own environment files are overrides, as they would be with `helm -f`.
  const environmentFiles = chart.path === ownFolderOf(part.source) ? [] : folder.valuesFiles;
  return [...existingFiles(workspace.files, [base]), ...environmentFiles].map((file) => ({
    file,
    values: workspace.values.read(file, file === base && chart.values.size > 0 ? chart.values : undefined),
  }));
}

/** The defaults of the app's chart, lowest first, with those that it inherits. */
export function appDefaults(workspace: Workspace, part: ChartPart, chart: Chart): ValuesLayer[] {
  return [...(part.source.environmentChain ? inheritedCharts(chart) : []), chart].flatMap((each) =>
    ownDefaults(workspace, part, each),
  );
}

/** Parents before children, in the order declared; a shared ancestor once. */
function inheritedCharts(root: Chart): Chart[] {
  const inherited = new Map<string, Chart>();
  function visit(chart: Chart): void {
    const position = ({ metadata }: Chart): number =>
      chart.metadata.dependencies.findIndex(({ name }) => name === metadata.name);
    for (const subchart of chart.subcharts.toSorted((a, b) => position(a) - position(b))) {
      visit(subchart);
      const { name, version, annotations } = subchart.metadata;
      const identity = isWithin(subchart.path, chart.path) ? `${name}@${version}` : subchart.path;
      if (annotations?.[INHERIT_ANNOTATION] === 'true' && !inherited.has(identity))
        inherited.set(identity, subchart);
    }
  }
  visit(root);
  return [...inherited.values()];
}

/**
 * Merges as Helm lays overrides over defaults: a null deletes the key below it. Under the key of one of
 * `chart`'s subcharts it stays, to delete that subchart's own default as well.
 */
export function mergeDefaults(layers: readonly ValuesLayer[], chart?: Chart): Dict {
  const [lowest, ...others] = layers.map(({ values }) => values);
  const sections = [
    ...(chart?.subcharts.map(({ metadata }) => metadata.name) ?? []),
    ...(chart?.metadata.dependencies.flatMap(({ alias }) => alias ?? []) ?? []),
  ];
  return others.reduce((lower, higher) => {
    const merged = mergeValues(lower, higher);
    deleteNulled(merged, lower, higher, sections);
    return merged;
  }, lowest ?? new Map());
}

/** Changes only maps that both sides have, which the merge has made anew. */
function deleteNulled(merged: Dict, lower: Dict, higher: Dict, spared: readonly string[] = []): void {
  for (const [key, value] of higher) {
    const below = lower.get(key);
    if (value === null && below != null) merged.delete(key);
    else if (value instanceof Map && below instanceof Map && !spared.includes(key))
      deleteNulled(merged.get(key) as Dict, below, value);
  }
}
