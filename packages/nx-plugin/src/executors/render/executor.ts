import type { ExecutorContext } from '@nx/devkit';
import { DiagnosticError, formatDiagnostic, shortList, UsageError } from '@nx-manifests/core';
import { catalogOf, selectPlans } from '@nx-manifests/releases';
import { checkLibrary, renderJobs, type Job, type Outcome } from '@nx-manifests/render';
import type { Release, Workspace } from '@nx-manifests/workspace';
import { isGraphBehind } from '../../hooks/graph-lag';
import { formatTaskWarning } from '../../hooks/task-warnings';
import { appOf, overridesOf, type RenderOptions } from '../../plugin/render-options';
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
import { cachedTarget, guardCache, guardSkip } from './cache-guard';
import schema from './schema.json';
import { selectionOf } from './selection';
import { valueOptionsOf } from './target-options';

const run: TaskRunner<RenderOptions> = async function* (tasks, context) {
  const workspace = openWorkspace(context);
  const jobs: (Job & { id: string })[] = [];
  for (const task of tasks) {
    const { id, options } = task;
    let subject = options.directory ?? options.app ?? id;
    try {
      refuseUnknownOptions(options, schema);
      const { environment, isSelected, isOneOfAll } = selectionOf(task, context);
      if (environment !== undefined) subject += ` (${environment})`;
      if (environment === undefined) yield { id, report: check(workspace, options) };
      else if (!isSelected || (isOneOfAll && isGone(workspace, options, environment))) {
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
function isGone(workspace: Workspace, { app, directory }: RenderOptions, environment: string): boolean {
  const isNamed = (release: Release): boolean =>
    directory === undefined ? release.name === app : release.directory === directory;
  return (
    isGraphBehind() &&
    !catalogOf(workspace).releases.some((release) => release.environment === environment && isNamed(release))
  );
}

function check(workspace: Workspace, { directory }: RenderOptions): TaskReport {
  if (directory === undefined)
    throw new UsageError({ code: 'usage', message: "this target needs the option 'environment'" });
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
  const plans = selectPlans(workspace, { apps: [appOf(task.options)], environments: [environment] });
  if (plans.length > 1) {
    const names = shortList(
      plans.map(({ release }) => release.name),
      5,
    );
    const notes = ["choose one with the option 'app', in place of 'directory'"];
    throw new UsageError({ code: 'usage', message: `several apps deploy this folder: ${names}`, notes });
  }
  const plan = plans[0]!;
  const project = context.projectsConfigurations.projects[task.project];
  const options = project ? valueOptionsOf(task, project) : task.options;
  const overrides = overridesOf(workspace.root, options);
  guardCache(workspace, plan, overrides, task, context);
  return {
    release: plan.release,
    plan,
    options: {
      mode: 'write',
      overrides,
      strict: options.strict,
      isCached: Boolean(cachedTarget(task, context)),
    },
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
