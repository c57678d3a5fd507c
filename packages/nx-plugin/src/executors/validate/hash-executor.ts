import { UsageError } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import type { Workspace } from '@nx-manifests/workspace';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { appOf } from '../../plugin/render-options';
import { batchExecutor, failureReport, singleExecutor, type TaskReport, type TaskRunner } from '../batch';
import { openWorkspace } from '../open-workspace';
import { ValidationDigests } from './digests';
import type { ValidateOptions } from './options';

const run: TaskRunner<ValidateOptions> = async function* (tasks, context) {
  const workspace = openWorkspace(context);
  const digests = new ValidationDigests(workspace);
  for (const { id, options } of tasks)
    yield await Promise.resolve({ id, report: write(workspace, digests, options, id) });
};

export const hashValidationExecutor = singleExecutor(run);
export const hashValidationBatchExecutor = batchExecutor(run);

function write(
  workspace: Workspace,
  digests: ValidationDigests,
  options: ValidateOptions,
  id: string,
): TaskReport {
  try {
    if (options.digest === undefined)
      throw new UsageError({ code: 'usage', message: "this target needs the option 'digest'" });
    const text = digests.textOf(selectPlans(workspace, { apps: [appOf(options)] }));
    const file = join(workspace.root, options.digest);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(join(dirname(file), '.gitignore'), '*\n');
    writeFileSync(file, text);
    return { success: true, terminalOutput: '' };
  } catch (error) {
    return failureReport(error, options.directory ?? options.app ?? id);
  }
}
