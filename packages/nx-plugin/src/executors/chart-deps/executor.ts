import { describeDownload, downloadCharts, formatDiagnostic } from '@nx-manifests/workspace';
import { batchExecutor, failureReport, singleExecutor, type TaskRunner } from '../batch';
import { refuseUnknownOptions } from '../known-options';
import { openWorkspace } from '../open-workspace';
import schema from './schema.json';

interface ChartDepsOptions {
  readonly charts: readonly string[];
  readonly update?: boolean;
}

const run: TaskRunner<ChartDepsOptions> = async function* (allTasks, context) {
  const tasks = [];
  for (const task of allTasks) {
    try {
      refuseUnknownOptions(task.options, schema);
      tasks.push(task);
    } catch (error) {
      yield { id: task.id, report: failureReport(error, task.id) };
    }
  }
  const workspace = openWorkspace(context);
  for (const update of [true, false]) {
    const group = tasks.filter(({ options }) => !!options.update === update);
    if (group.length === 0) continue;
    const charts = [...new Set(group.flatMap(({ options }) => options.charts))];
    const outcomes = await downloadCharts(workspace, charts, { update });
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
