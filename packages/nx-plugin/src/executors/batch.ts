import type { ExecutorContext, TaskGraph } from '@nx/devkit';
import { diagnosticOfAny, formatDiagnostic } from '@nx-manifests/core';

export interface TaskReport {
  readonly success: boolean;
  readonly terminalOutput: string;
}

/** One task as an executor sees it. */
export interface Task<Options> {
  readonly id: string;
  readonly options: Options;
  readonly project: string;
  readonly target: string;
  readonly configuration?: string;
}

export function failureReport(error: unknown, subject: string): TaskReport {
  return { success: false, terminalOutput: `${formatDiagnostic(diagnosticOfAny(error), subject)}\n` };
}

/** Runs tasks together, and reports each by itself. */
export type TaskRunner<Options> = (
  tasks: readonly Task<Options>[],
  context: ExecutorContext,
) => AsyncIterable<{ id: string; report: TaskReport }>;

type BatchExecutor<Options> = (
  graph: TaskGraph,
  options: Record<string, Options>,
  overrides: unknown,
  context: ExecutorContext,
) => AsyncGenerator<{ task: string; result: TaskReport & { startTime: number; endTime: number } }>;

export function batchExecutor<Options>(run: TaskRunner<Options>): BatchExecutor<Options> {
  return async function* (graph, options, _overrides, context) {
    const tasks = Object.values(graph.tasks).map(({ id, target }) => ({
      id,
      options: options[id]!,
      ...target,
    }));
    let startTime = Date.now();
    for await (const { id, report } of run(tasks, context)) {
      const endTime = Date.now();
      yield { task: id, result: { ...report, startTime, endTime } };
      startTime = endTime;
    }
  };
}

/** For `--batch=false`: a batch of one. */
export function singleExecutor<Options>(
  run: TaskRunner<Options>,
): (options: Options, context: ExecutorContext) => Promise<{ success: boolean }> {
  return async (options, context) => {
    const { projectName: project = '', targetName: target = '', configurationName: configuration } = context;
    const id = [project, target, configuration].filter(Boolean).join(':');
    const task = { id, options, project, target, configuration };
    let success = true;
    for await (const { report } of run([task], context)) {
      process.stderr.write(report.terminalOutput);
      success &&= report.success;
    }
    return { success };
  };
}
