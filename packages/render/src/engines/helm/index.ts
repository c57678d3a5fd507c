import { inputWarnings } from '@nx-manifests/helm';
import type { ChartSource } from '@nx-manifests/workspace';
import { chartEngine } from '../../chart/chart-engine';
import type { ChartPart } from '../../chart/plan-chart';
import { mergedSteps, valuesSteps } from '../../chart/user-values';
import type { Engine } from '../../plan/engine';
import { renderWithHelm } from './run-helm';

/** Renders a chart with the `helm` on PATH. */
export const helmEngine: Engine<ChartSource, ChartPart> = {
  ...chartEngine(({ workspace, part, request, overrides, includeCrds, watch }) => {
    const steps = valuesSteps(part, overrides);
    const fileCount = steps.findLastIndex(({ kind }) => kind !== 'set') + 1;
    const fileValues = mergedSteps(workspace, steps.slice(0, fileCount));
    const flags = steps.slice(fileCount).filter((step) => step.kind === 'set');
    const documents = renderWithHelm(
      { root: workspace.root, request, fileValues, flags, includeCrds },
      watch,
    );
    return { documents, warnings: inputWarnings(request) };
  }),
  versionCommand: 'helm version',
};
