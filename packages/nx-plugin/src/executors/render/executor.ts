import type { ExecutorContext } from '@nx/devkit';
import { DiagnosticError, formatDiagnostic } from '@nx-manifests/core';
import { environmentsOf, selectPlans } from '@nx-manifests/releases';
import { checkLibrary, renderJobs, type Job, type Outcome } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';
import { isGraphBehind } from '../../hooks/graph-lag';
import { formatTaskWarning } from '../../hooks/task-warnings';
import { overridesOf, type RenderOptions } from '../../plugin/render-options';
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
import { guardCache, guardSkip } from './cache-guard';
import schema from './schema.json';
import { selectionOf } from './selection';
import { valueOptionsOf } from './target-options';

const run: TaskRunner<RenderOptions> = async function* (tasks, context) {
  const workspace = openWorkspace(context);
  const jobs: (Job & { id: string })[] = [];
  for (const task of tasks) {
    const { id, options } = task;
    let subject = options.directory;
    try {
      refuseUnknownOptions(options, schema);
      const { environment, isSelected, isOneOfAll } = selectionOf(task, context);
      if (environment !== undefined) subject += ` (${environment})`;
      if (environment === undefined) yield { id, report: check(workspace, options.directory) };
      else if (!isSelected || (isOneOfAll && isGone(workspace, options.directory, environment))) {
        guardSkip(task, context);
        yield { id, report: { success: true, terminalOutput: `This run leaves out ${subject}.\n` } };
      } else jobs.push({ id, ...prepare(workspace, task, environment, context) });
    } catch (error) {
      yield { id, report: failureReport(error, subject) };
    }
  }
  for await (const [{ id }, outcome] of renderJobs(workspace, jobs)) yield { id, report: reportOf(outcome) };
};

export const renderExecutor = singleExecutor(run);
export const renderBatchExecutor = batchExecutor(run);

/** Whether the app or environment was removed, so that the task exists only in the daemon's stale graph. */
function isGone(workspace: Workspace, directory: string, environment: string): boolean {
  if (!isGraphBehind()) return false;
  const app = workspace.projectAt(directory);
  return app?.kind !== 'app' || !environmentsOf(workspace, app).some(({ name }) => name === environment);
}

function check(workspace: Workspace, directory: string): TaskReport {
  const library = workspace.projectAt(directory);
  if (!library)
    throw new DiagnosticError({ code: 'unknown-project', message: 'there is no chart in this folder' });
  checkLibrary(workspace, library);
  return { success: true, terminalOutput: `The templates and layers of ${directory} parse.\n` };
}

function prepare(
  workspace: Workspace,
  task: Task<RenderOptions>,
  environment: string,
  context: ExecutorContext,
): Job {
  const selection = { apps: [`./${task.options.directory}`], environments: [environment] };
  const plan = selectPlans(workspace, selection)[0]!;
  const project = context.projectsConfigurations.projects[task.project];
  const options = project ? valueOptionsOf(task, project) : task.options;
  const overrides = overridesOf(workspace.root, options);
  guardCache(workspace, plan, overrides, task, context);
  return {
    release: plan.release,
    plan,
    options: { mode: 'write', overrides, strict: options.strict },
  };
}

function reportOf({ label, warnings, error, resourceCount, outputDirectory }: Outcome): TaskReport {
  const lines = [
    ...warnings.map((warning) => formatTaskWarning(warning, label)),
    error
      ? formatDiagnostic(error, label)
      : `Rendered ${resourceCount} ${resourceCount === 1 ? 'resource' : 'resources'} to ${outputDirectory}`,
  ];
  return { success: !error, terminalOutput: `${lines.join('\n')}\n` };
}
