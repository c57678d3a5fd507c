import type { Chart } from '@nx-manifests/helm';
import type { Workspace } from '@nx-manifests/workspace';
import type { ChartPart } from './plan-chart';
import { isDefaultsStep, mergedSteps } from './user-values';

/** The chart with the values that take the place of its own `values.yaml`, if its source lists any. */
export function withListedDefaults(workspace: Workspace, { steps }: ChartPart, chart: Chart): Chart {
  const listed = steps.filter(isDefaultsStep);
  return listed.length > 0 ? { ...chart, values: mergedSteps(workspace, listed) } : chart;
}
