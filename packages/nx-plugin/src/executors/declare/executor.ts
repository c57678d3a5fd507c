import { catalogOf } from '@nx-manifests/releases';
import { createPlan } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestFileOf, digestFolderOf, digestTextOf } from '../../plugin/declarations';
import { batchExecutor, failureReport, singleExecutor, type TaskReport, type TaskRunner } from '../batch';
import { openWorkspace } from '../open-workspace';

interface DeclareOptions {
  readonly app: string;
  readonly targetName: string;
}

const run: TaskRunner<DeclareOptions> = async function* (tasks, context) {
  const workspace = openWorkspace(context);
  for (const { id, options } of tasks)
    yield await Promise.resolve({ id, report: declare(workspace, options) });
};

export const declareExecutor = singleExecutor(run);
export const declareBatchExecutor = batchExecutor(run);

/** A release's fault does not fail this task, which the app's other environments need too. */
function declare(workspace: Workspace, { app, targetName }: DeclareOptions): TaskReport {
  try {
    const folder = join(workspace.root, digestFolderOf(targetName, app));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, '.gitignore'), '*\n');
    for (const release of catalogOf(workspace).byName.get(app) ?? []) {
      const text = digestTextOf(workspace, createPlan(workspace, release));
      writeFileSync(join(workspace.root, digestFileOf(targetName, release)), text);
    }
    return { success: true, terminalOutput: `Read the declarations of ${app}.\n` };
  } catch (error) {
    return failureReport(error, app);
  }
}
