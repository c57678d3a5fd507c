import {
  appDefaults,
  isChartPart,
  ownDefaults,
  plannedChart,
  userValues,
  type ChartPart,
  type Plan,
} from '@nx-manifests/render';
import { ownFolderOf, type Workspace } from '@nx-manifests/workspace';

export type UncheckedStep =
  | 'inherited values'
  | "libraries' environment files"
  | 'layers'
  | 'sources that are no chart'
  | 'post-renderers';

/** What a release does beside its charts. */
export function uncheckedSources({ parts, release }: Plan): UncheckedStep[] {
  return [
    ...(parts.every(isChartPart) ? [] : (['sources that are no chart'] as const)),
    ...(release.postRenderers?.length ? (['post-renderers'] as const) : []),
  ];
}

/**
 * The steps that Helm cannot check: it gets these values already merged, and never sees the layers. Throws on
 * invalid input.
 */
export function uncheckedSteps(workspace: Workspace, part: ChartPart): UncheckedStep[] {
  const chart = plannedChart(workspace, part);
  userValues(workspace, part, {});
  const steps: [UncheckedStep, boolean][] = [
    [
      'inherited values',
      appDefaults(workspace, part, chart).length > ownDefaults(workspace, part, chart).length,
    ],
    [
      "libraries' environment files",
      part.folders.some(
        ({ directory, valuesFiles }) => directory !== ownFolderOf(part.source) && valuesFiles.length > 0,
      ),
    ],
    ['layers', part.layers?.isEmpty === false],
  ];
  return steps.flatMap(([step, isUsed]) => (isUsed ? [step] : []));
}
