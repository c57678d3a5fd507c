import { applySetFlags, mergeValues, type Dict } from '@nx-manifests/helm';
import type { Overrides, Workspace } from '@nx-manifests/workspace';
import type { ValuesLayer } from './defaults';
import type { ChartPart } from './plan-chart';

/** What Helm would get through `-f`, lowest first. */
export function overrideLayers(
  workspace: Workspace,
  part: ChartPart,
  { valuesFiles = [] }: Overrides,
): ValuesLayer[] {
  return [...part.valuesFiles, ...valuesFiles].map((file) => ({ file, values: workspace.values.read(file) }));
}

export function valuesFromFiles(workspace: Workspace, part: ChartPart, overrides: Overrides): Dict {
  return overrideLayers(workspace, part, overrides).reduce<Dict>(
    (lower, { values }) => mergeValues(lower, values),
    new Map(),
  );
}

/** What Helm would get from `-f` and `--set` together. */
export function userValues(workspace: Workspace, part: ChartPart, overrides: Overrides): Dict {
  return applySetFlags(valuesFromFiles(workspace, part, overrides), overrides, (file) =>
    workspace.files.read(file),
  );
}
