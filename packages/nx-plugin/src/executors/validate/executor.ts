import type { ExecutorContext } from '@nx/devkit';
import { formatWarning, type Diagnostic } from '@nx-manifests/core';
import { causesOf, describeCause, summaryOf, validatePlans, type Validation } from '@nx-manifests/inspect';
import { selectPlans } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import { formatTaskWarning } from '../../hooks/task-warnings';
import { appOf, listOf } from '../../plugin/render-options';
import {
  batchExecutor,
  failureReport,
  singleExecutor,
  type Task,
  type TaskReport,
  type TaskRunner,
} from '../batch';
import { refuseUnknownOptions } from '../known-options';
import { openWorkspace } from '../open-workspace';
import { guardCache } from './cache-guard';
import { ValidationDigests } from './digests';
import type { ValidateOptions } from './options';
import schema from './schema.json';
import { withUnseenValues } from './unseen-values';

const run: TaskRunner<ValidateOptions> = async function* (tasks, context) {
  for (const [id, report] of validate(tasks, context)) yield await Promise.resolve({ id, report });
};

export const validateExecutor = singleExecutor(run);
export const validateBatchExecutor = batchExecutor(run);

/** The plans of all tasks are validated together, so that each app with CRDs renders once. */
function validate(
  tasks: readonly Task<ValidateOptions>[],
  context: ExecutorContext,
): Map<string, TaskReport> {
  const workspace = openWorkspace(context);
  const digests = new ValidationDigests(workspace);
  const reports = new Map<string, TaskReport>();
  const fail = ({ id, options }: Task<ValidateOptions>, error: unknown): void =>
    void reports.set(id, failureReport(error, options.directory ?? options.app ?? id));
  const chosen = new Map<Task<ValidateOptions>, Plan[]>();
  for (const task of tasks) {
    try {
      refuseUnknownOptions(task.options, schema);
      const plans = selectPlans(workspace, { apps: [appOf(task.options)] });
      guardCache(digests, plans, task, context);
      chosen.set(
        task,
        plans.filter((plan) => isChosen(plan, task.options)),
      );
    } catch (error) {
      fail(task, error);
    }
  }
  try {
    const validations = validatePlans(workspace, [...chosen.values()].flat(), { isIsolated: true });
    for (const [task, { length }] of chosen)
      reports.set(
        task.id,
        reportOf(withUnseenValues(validations.splice(0, length), task, context), task.options),
      );
  } catch (error) {
    for (const task of chosen.keys()) fail(task, error);
  }
  return reports;
}

function isChosen({ release }: Plan, { env }: ValidateOptions): boolean {
  const wanted = listOf(env).flatMap((names) => names.split(','));
  return wanted.length === 0 || wanted.includes(release.environment);
}

function reportOf(validations: readonly Validation[], { strict }: ValidateOptions): TaskReport {
  if (validations.length === 0)
    return { success: true, terminalOutput: 'The app has no such environment.\n' };
  const causes = causesOf(validations);
  const format = ({ diagnostic, label }: { diagnostic: Diagnostic; label: string }): string =>
    (diagnostic.severity ? formatWarning : formatTaskWarning)(diagnostic, label);
  const lines = [...causes.map(describeCause).map(format), ...summaryOf(validations, causes)];
  return {
    success: !causes.some(({ finding }) => strict || finding.severity),
    terminalOutput: `${lines.join('\n')}\n`,
  };
}
