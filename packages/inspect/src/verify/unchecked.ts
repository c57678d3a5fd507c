import { appDefaults, ownDefaults, plannedChart, userValues, type ChartPart } from '@nx-manifests/render';
import { ownFolderOf, type Workspace } from '@nx-manifests/workspace';

export type UncheckedStep = 'inherited values' | "libraries' environment files" | 'layers';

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
