import { DiagnosticError, diagnosticOf } from '@nx-manifests/core';
import { renderPlan } from '@nx-manifests/render';
import { labelOf } from '@nx-manifests/workspace';
import type { Inference } from '../plugin/infer';
import type { Run } from './run';

/**
 * A root that has no environment of its own may declare releases in any. While it is broken, Nx has no tasks for them,
 * so a run of one environment would pass and render nothing. This throws the root's error.
 */
export function failForBrokenRoot(run: Run, { workspace, plans }: Inference): void {
  if (!run.command.isForAllProjects || run.asksFor('default')) return;
  for (const plan of plans) {
    const { environment, lineage, directory } = plan.release;
    const isRoot = lineage
      ? !lineage.parent
      : workspace.settings.releases.some(({ path }) => path === directory);
    if (environment !== 'default' || !isRoot) continue;
    try {
      renderPlan(workspace, plan);
    } catch (error) {
      const fault = diagnosticOf(error);
      throw new DiagnosticError({
        ...fault,
        message: `${labelOf(plan.release)}: ${fault.message}`,
        notes: [...(fault.notes ?? []), 'the releases that it declares were not rendered'],
      });
    }
  }
}
