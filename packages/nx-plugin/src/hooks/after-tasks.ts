import type { PostTasksExecution, PostTasksExecutionContext } from '@nx/devkit';
import {
  diagnosticOf,
  formatDiagnostic,
  holdsOtherFolders,
  tidyOutput,
  withLevels,
  Workspace,
  WorkspaceError,
  workspaceWarnings,
  type Diagnostic,
  type Selection,
} from '@nx-manifests/workspace';
import { inferenceRecord } from '../plugin/create-nodes';
import { flaggedFiles } from '../plugin/given-files';
import { inferredHosts } from '../plugin/inferred-hosts';
import { noteUnseenLinks } from '../plugin/linked-projects';
import { errorForNx } from '../plugin/nx-error';
import { unknownOptionWarnings, type PluginOptions } from '../plugin/options';
import { isUnderDaemon } from '../plugin/records';
import { takeWorkspace } from '../plugin/spare-workspace';
import { lagRecord, STALE_GRAPH, type Lag } from './graph-lag';
import { renderMissedByAffected, renderMissedByDaemon } from './missed-tasks';
import { refreshDaemon } from './other-nx';
import { Run } from './run';
import { summariseWarnings } from './summary';
import { readTaskWarnings } from './task-warnings';
import { printAfterRun } from './terminal';
import { checkChosenEnvironments, unusedInputWarnings } from './unused-input';

const DETAILS = "For the whole text of a render's warnings, run again with --output-style=static.";

/** Does what belongs to no task, and so must not depend on any task's running. */
export const postTasksExecution: PostTasksExecution<PluginOptions> = async (options, context) => {
  const run = new Run(options, context);
  const lastLag = lagRecord.read(run.root, options);
  const lag = lastLag?.runId === context.id ? lastLag : undefined;
  try {
    if (run.concernsUs) await finish(run, lag, options, context);
    // A misspelt `targetName` leaves a run with no tasks.
    else if (run.tasks.length === 0) report(run, unknownOptionWarnings(options), []);
  } catch (error) {
    throw errorForNx(formatDiagnostic(diagnosticOf(error), 'nx-manifests'));
  } finally {
    if (lag || (isUnderDaemon() && inferredHosts.read(run.root, options)?.isNews))
      await refreshDaemon(run.root, run.command);
  }
};

async function finish(
  run: Run,
  lag: Lag | undefined,
  options: PluginOptions | undefined,
  context: PostTasksExecutionContext,
): Promise<void> {
  const { root, command } = run;
  const { configFiles = [], outputs = [] } = inferenceRecord.read(root, options) ?? {};
  const lateOutputs = [
    lag && (await renderMissedByDaemon(run, lag)),
    command.isAffected
      ? await renderMissedByAffected(run, context.nxJsonConfiguration, configFiles)
      : undefined,
  ].filter((output) => output !== undefined);
  if (lateOutputs.length > 0)
    printAfterRun('nx-manifests: also rendered what Nx had left out.', root, command);
  removeOldOutput(run, lag?.outputs ?? outputs);
  if (!lag) checkChosenEnvironments(run);

  const workspace = takeWorkspace(root, configFiles);
  const [link] = isUnderDaemon()
    ? noteUnseenLinks(workspace, options, context.nxJsonConfiguration, configFiles)
    : [];
  if (link !== undefined) {
    await refreshDaemon(root, command);
    throw new WorkspaceError({ ...STALE_GRAPH, location: { file: link } });
  }
  const valuesFiles = [...run.graph.givenFiles, ...flaggedFiles(root, command.args)];
  const ofWorkspace = [
    ...withLevels(workspace, [...unknownOptionWarnings(options), ...unusedInputWarnings(run)]),
    ...workspaceWarnings(workspace, selectionOf(run, workspace), { valuesFiles }),
  ];
  const ofRenders = [...run.renders.map(({ terminalOutput }) => terminalOutput).sort(), ...lateOutputs];
  report(run, ofWorkspace, ofRenders.flatMap(readTaskWarnings));
}

/** No task belongs to an app that is gone, and all others may come from the cache. */
function removeOldOutput({ root, command }: Run, outputs: readonly string[]): void {
  try {
    // Nx may be set to see fewer charts than a search finds, and apps' names then differ between the two.
    if (holdsOtherFolders(root, outputs)) tidyOutput(new Workspace(root), {}, outputs);
  } catch (error) {
    printAfterRun(
      formatDiagnostic(diagnosticOf(error), 'nx-manifests: old output was not removed'),
      root,
      command,
    );
  }
}

/** `nx affected` answers for the whole workspace: a file that no render reads affects no task. */
function selectionOf(run: Run, workspace: Workspace): Selection {
  const ran = new Set(run.tasks.map(({ target }) => run.graph.projects[target.project]?.directory));
  const apps = workspace.apps.filter(({ directory }) => ran.has(directory));
  const chosen = run.chosenEnvironments;
  const rendered = [...new Set(run.renders.map(({ environment }) => environment))];
  const isWhole = run.command.isAffected || apps.length === workspace.apps.length;
  const environments = run.wholeTasks.length > 0 ? chosen : rendered;
  return {
    apps: isWhole ? [] : apps.map(({ directory }) => `./${directory}`),
    environments: environments.filter((name) =>
      apps.some((app) => workspace.environmentsOf(app).some((each) => each.name === name)),
    ),
  };
}

/** A render has failed for its own warnings already, where it was to. */
function report(run: Run, ofWorkspace: readonly Diagnostic[], ofRenders: readonly Diagnostic[]): void {
  if (ofWorkspace.length + ofRenders.length === 0) return;
  const lines = [
    ...summariseWarnings([...ofWorkspace, ...ofRenders]).split('\n'),
    ...(ofRenders.length > 0 ? [DETAILS] : []),
  ];
  if (ofWorkspace.some(({ severity }) => severity === 'error'))
    throw new WorkspaceError({
      code: 'strict',
      message: "there are warnings that the setting 'warnings' makes errors",
      notes: lines,
    });
  if (ofWorkspace.length > 0 && run.isStrict)
    throw new WorkspaceError({
      code: 'strict',
      message: 'there are warnings, and --strict makes them fail',
      notes: lines,
    });
  const text = formatDiagnostic(
    { code: 'warnings', message: 'there are warnings', notes: lines },
    'nx-manifests',
  );
  printAfterRun(text, run.root, run.command);
}
