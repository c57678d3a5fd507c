import type { ExecutorContext } from '@nx/devkit';
import { formatDiagnostic, remembered } from '@nx-manifests/core';
import { describeDownload, downloadCharts, type Workspace } from '@nx-manifests/workspace';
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
import type { ChartDepsOptions } from './options';
import { downloadForApps } from './remote-charts';
import schema from './schema.json';

const run: TaskRunner<ChartDepsOptions> = async function* (allTasks, context) {
  const groups = new Map<string, Task<ChartDepsOptions>[]>();
  for (const task of allTasks) {
    try {
      refuseUnknownOptions(task.options, schema);
      const { update = false, acceptDigest = [] } = task.options;
      remembered(groups, JSON.stringify([update, acceptDigest]), () => []).push(task);
    } catch (error) {
      yield { id: task.id, report: failureReport(error, task.id) };
    }
  }
  const workspace = openWorkspace(context);
  for (const group of groups.values()) {
    const reports = await download(workspace, group, context).catch((error: unknown) =>
      group.map(({ id }) => failureReport(error, id)),
    );
    yield* group.map(({ id }, index) => ({ id, report: reports[index]! }));
  }
};

export const chartDepsExecutor = singleExecutor(run);
export const chartDepsBatchExecutor = batchExecutor(run);

/** For tasks that have the same flags. */
async function download(
  workspace: Workspace,
  tasks: readonly Task<ChartDepsOptions>[],
  context: ExecutorContext,
): Promise<TaskReport[]> {
  const { update, acceptDigest } = tasks[0]!.options;
  const charts = [...new Set(tasks.flatMap(({ options }) => options.charts))];
  const dependencies = await downloadCharts(workspace, charts, { update, acceptDigest });
  const remotes = await downloadForApps(workspace, tasks, context);
  return tasks.map(({ id, options }) => {
    const own = [
      ...dependencies
        .filter(({ chartDirectory }) => options.charts.includes(chartDirectory))
        .map((outcome) => ({ ...outcome, label: outcome.chartDirectory })),
      ...(remotes.get(id) ?? []),
    ];
    const errors = own.flatMap(({ label, error }) => (error ? formatDiagnostic(error, label) : []));
    const text = [...new Set(own.flatMap(describeDownload)), ...errors].join('\n');
    return { success: errors.length === 0, terminalOutput: `${text || 'All dependencies are in place.'}\n` };
  });
}
