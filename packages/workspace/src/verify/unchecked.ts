import type { Plan } from '../plan/plan';
import { appDefaults, ownDefaults } from '../render/defaults';
import { userValues } from '../render/overrides';
import { plannedChart } from '../render/planned-chart';
import type { Workspace } from '../workspace';

export type UncheckedStep = 'inherited values' | "libraries' environment files" | 'layers';

/** Helm is handed the chart with these values already merged in, and never sees the layers. Throws for faulty input. */
export function uncheckedSteps(workspace: Workspace, plan: Plan): UncheckedStep[] {
  const chart = plannedChart(workspace, plan);
  userValues(workspace, plan, {});
  const steps: [UncheckedStep, boolean][] = [
    [
      'inherited values',
      appDefaults(workspace, plan, chart).length > ownDefaults(workspace, plan, chart).length,
    ],
    [
      "libraries' environment files",
      plan.sources.some(
        ({ directory, valuesFiles }) => directory !== plan.app.directory && valuesFiles.length > 0,
      ),
    ],
    ['layers', !plan.layers?.isEmpty],
  ];
  return steps.flatMap(([step, isUsed]) => (isUsed ? [step] : []));
}
