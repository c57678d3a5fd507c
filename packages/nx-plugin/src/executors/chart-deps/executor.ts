import { formatDiagnostic, remembered } from '@nx-manifests/core';
import { describeDownload, downloadCharts } from '@nx-manifests/workspace';
import { batchExecutor, failureReport, singleExecutor, type Task, type TaskRunner } from '../batch';
import { refuseUnknownOptions } from '../known-options';
import { openWorkspace } from '../open-workspace';
import schema from './schema.json';

interface ChartDepsOptions {
  readonly charts: readonly string[];
  readonly update?: boolean;
  readonly acceptDigest?: readonly string[];
}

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
    const { update, acceptDigest } = group[0]!.options;
    const charts = [...new Set(group.flatMap(({ options }) => options.charts))];
    const outcomes = await downloadCharts(workspace, charts, { update, acceptDigest });
    for (const { id, options } of group) {
      const own = outcomes.filter(({ chartDirectory }) => options.charts.includes(chartDirectory));
      const errors = own.flatMap(({ chartDirectory, error }) =>
        error ? formatDiagnostic(error, chartDirectory) : [],
      );
      const text =
        [...own.flatMap(describeDownload), ...errors].join('\n') || 'All dependencies are in place.';
      yield { id, report: { success: errors.length === 0, terminalOutput: `${text}\n` } };
    }
  }
};

export const chartDepsExecutor = singleExecutor(run);
export const chartDepsBatchExecutor = batchExecutor(run);
