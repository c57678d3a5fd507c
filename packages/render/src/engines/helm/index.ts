import { inputWarnings } from '@nx-manifests/helm';
import type { ChartSource } from '@nx-manifests/workspace';
import { chartEngine } from '../../chart/chart-engine';
import { valuesFromFiles } from '../../chart/user-values';
import type { Engine } from '../../plan/engine';
import { renderWithHelm } from './run-helm';

/** Renders a chart with the `helm` on PATH. */
export const helmEngine: Engine<ChartSource> = {
  ...chartEngine(({ workspace, part, request, overrides, includeCrds, watch }) => {
    const fileValues = valuesFromFiles(workspace, part, overrides);
    const documents = renderWithHelm(
      { root: workspace.root, request, fileValues, overrides, includeCrds },
      watch,
    );
    return { documents, warnings: inputWarnings(request) };
  }),
  versionCommand: 'helm version',
};
