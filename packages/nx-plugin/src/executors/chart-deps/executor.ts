import { formatDiagnostic } from '@nx-manifests/core';
import { describeDownload, downloadCharts } from '@nx-manifests/workspace';
import { batchExecutor, singleExecutor, type TaskRunner } from '../batch';
import { openWorkspace } from '../open-workspace';

interface ChartDepsOptions {
  readonly charts: readonly string[];
  readonly update?: boolean;
}

const run: TaskRunner<ChartDepsOptions> = async function* (tasks, context) {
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
