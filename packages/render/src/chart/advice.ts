import { childPath, type Code, type Diagnostic } from '@nx-manifests/core';
import { lineOf, SETTINGS_FILE, type Overrides, type Workspace } from '@nx-manifests/workspace';
import type { Plan } from '../plan/plan';
import { appDefaults } from './defaults';
import { isChartPart } from './plan-chart';
import { loadAppChart } from './planned-chart';
import { valuesSteps } from './user-values';

const VALUE_FAULTS = new Set<Code>([
  'required-value',
  'chart-failure',
  'template-nil-pointer',
  'schema-violation',
  'missing-key',
]);

/** Adds to an error where a missing or wrong value could have been set. */
export function withAdvice(
  diagnostic: Diagnostic,
  workspace: Workspace,
  plan: Plan,
  overrides: Overrides,
): Diagnostic {
  const noted = (note: string): Diagnostic => ({ ...diagnostic, notes: [...(diagnostic.notes ?? []), note] });
  const { directory, declaredAt } = plan.release;
  if (diagnostic.code === 'missing-dependency' && !diagnostic.location) {
    const line = declaredAt.line ?? lineOf(workspace.files, declaredAt.file, ['chart']);
    return { ...diagnostic, location: { ...declaredAt, line } };
  }
  if (diagnostic.code === 'invalid-release-name' && directory !== undefined) {
    return noted(`set 'releaseName' in ${childPath(directory, SETTINGS_FILE)}`);
  }
  if (!VALUE_FAULTS.has(diagnostic.code)) return diagnostic;
  const files = plan.parts
    .filter(isChartPart)
    .flatMap((part) => [
      ...appDefaults(workspace, part, loadAppChart(workspace, part.source)).map(({ file }) => file),
      ...valuesSteps(part, overrides).map((step) =>
        step.kind === 'file' ? step.path : step.origin.location.file,
      ),
    ])
    .filter((file, index, all) => all.indexOf(file) === index)
    .filter((file) => workspace.files.read(file));
  return noted(files.length > 0 ? `values were read from ${files.join(', ')}` : 'no values file was found');
}
