import type { ExecutorContext } from '@nx/devkit';
import { DiagnosticError, diagnosticOfAny, formatDiagnostic } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import { checkLibrary, renderJobs, type Job, type Outcome } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';
import { batchExecutor, singleExecutor, type Task, type TaskReport, type TaskRunner } from '../batch';
import { openWorkspace } from '../open-workspace';
import { guardCache } from './cache-guard';
import { overridesOf, type RenderOptions } from './options';

const run: TaskRunner<RenderOptions> = async function* (tasks, context) {
  const workspace = openWorkspace(context);
  const jobs: (Job & { id: string })[] = [];
  for (const task of tasks) {
    const { id, options } = task;
    try {
      if (options.environment === undefined) yield { id, report: check(workspace, options.directory) };
      else jobs.push({ id, ...prepare(workspace, task, options.environment, context) });
    } catch (error) {
      const subject = options.environment
        ? `${options.directory} (${options.environment})`
        : options.directory;
      yield {
        id,
        report: { success: false, terminalOutput: `${formatDiagnostic(diagnosticOfAny(error), subject)}\n` },
      };
    }
  }
  for await (const [{ id }, outcome] of renderJobs(workspace, jobs)) yield { id, report: reportOf(outcome) };
};

export const renderExecutor = singleExecutor(run);
export const renderBatchExecutor = batchExecutor(run);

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
  const { options } = task;
  const plan = selectPlans(workspace, { apps: [`./${options.directory}`], environments: [environment] })[0]!;
  const overrides = overridesOf(workspace.root, options);
  const target = context.projectsConfigurations.projects[task.project]?.targets?.[task.target];
  if (target) guardCache(workspace, plan, target, overrides);
  return {
    app: plan.app,
    environment: plan.environment,
    plan,
    options: { mode: 'write', overrides, strict: options.strict },
  };
}

function reportOf({ label, warnings, error, resourceCount, outputDirectory }: Outcome): TaskReport {
  const lines = [
    ...warnings.map((warning) => formatDiagnostic(warning, `${label}: warning`)),
    error
      ? formatDiagnostic(error, label)
      : `Rendered ${resourceCount} ${resourceCount === 1 ? 'resource' : 'resources'} to ${outputDirectory}`,
  ];
  return { success: !error, terminalOutput: `${lines.join('\n')}\n` };
}
