import type { PostTasksExecution, PostTasksExecutionContext } from '@nx/devkit';
import { DiagnosticError, diagnosticOf, formatDiagnostic, type Diagnostic } from '@nx-manifests/core';
import { tidyOutput, type Selection } from '@nx-manifests/releases';
import { holdsOtherFolders } from '@nx-manifests/render';
import { withLevels, Workspace, WorkspaceFiles } from '@nx-manifests/workspace';
import { inferenceRecord, type InferenceRecord } from '../plugin/create-nodes';
import { flaggedFiles } from '../plugin/given-files';
import { infer } from '../plugin/infer';
import { inferredHosts } from '../plugin/inferred-hosts';
import { noteUnseenLinks } from '../plugin/linked-projects';
import { errorForNx } from '../plugin/nx-error';
import { unknownOptionWarnings, type PluginOptions } from '../plugin/options';
import { isUnderDaemon } from '../plugin/records';
import { takeWorkspace } from '../plugin/spare-workspace';
import { lagOf, lagRecord, STALE_GRAPH, type Lag } from './graph-lag';
import { failForBrokenRoot } from './hidden-releases';
import { warningsOfWorkspace } from './kept-warnings';
import { renderMissedByAffected, renderMissedByGraph } from './missed-tasks';
import { refreshDaemon } from './other-nx';
import { Run } from './run';
import { summariseWarnings } from './summary';
import { readTaskWarnings } from './task-warnings';
import { letNxRead, printAfterRun } from './terminal';
import { checkChosenEnvironments, unusedInputWarnings } from './unused-input';

const DETAILS = "For the whole text of a task's warnings, run again with --output-style=static.";

/** Does the work that belongs to no single task. It must also happen when every task comes from the cache. */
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
    await letNxRead();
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
  const record: Partial<InferenceRecord> = inferenceRecord.read(root, options) ?? {};
  const { configFiles = [], outputs = [], isComplete } = record;
  // A root may have failed only because its dependencies were missing, and this run has downloaded them.
  const reread =
    isComplete === false
      ? infer(new WorkspaceFiles(root), configFiles, options, context.nxJsonConfiguration)
      : undefined;
  const fresh = reread ? lagOf(reread) : lag;
  const lateOutputs = [
    fresh && (await renderMissedByGraph(run, fresh)),
    command.isAffected
      ? await renderMissedByAffected(run, context.nxJsonConfiguration, configFiles)
      : undefined,
  ].filter((output) => output !== undefined);
  if (lateOutputs.length > 0)
    printAfterRun('nx-manifests: also rendered what Nx had left out.', root, command);
  if (reread) failForBrokenRoot(run, reread);
  removeOldOutput(run, fresh?.outputs ?? outputs);
  if (!lag) checkChosenEnvironments(run);

  const workspace = reread?.workspace ?? takeWorkspace(root, configFiles);
  const [link] = isUnderDaemon()
    ? noteUnseenLinks(workspace, options, context.nxJsonConfiguration, configFiles)
    : [];
  if (link !== undefined) {
    await refreshDaemon(root, command);
    throw new DiagnosticError({ ...STALE_GRAPH, location: { file: link } });
  }
  const valuesFiles = [...run.graph.givenFiles, ...flaggedFiles(root, command.args)];
  const ofWorkspace = [
    ...withLevels(workspace, [...unknownOptionWarnings(options), ...unusedInputWarnings(run)]),
    ...warningsOfWorkspace(workspace, selectionOf(run), valuesFiles, record, options),
  ];
  const ofRenders = [...run.renders.map(({ terminalOutput }) => terminalOutput).sort(), ...lateOutputs];
  report(run, ofWorkspace, [...ofRenders, ...run.validationOutputs.toSorted()].flatMap(readTaskWarnings));
}

/**
 * Removes the output of deleted apps. No task can do it: a deleted app has none, and the others may be
 * cached.
 */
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

/** `nx affected` checks the whole workspace, because a file that no render reads affects no task. */
function selectionOf(run: Run): Selection {
  const all = Object.entries(run.graph.projects).filter(([, { app }]) => app !== undefined);
  const ran = new Set(run.tasks.map(({ target }) => target.project));
  const apps = all.filter(([name]) => ran.has(name)).map(([, project]) => project);
  const rendered = [...new Set(run.renders.map(({ environment }) => environment))];
  const isWhole =
    run.command.isAffected ||
    (run.command.isForAllProjects && !run.command.has('--exclude')) ||
    apps.length === all.length;
  const environments = run.wholeTasks.length > 0 ? run.chosenEnvironments : rendered;
  return {
    apps: isWhole ? [] : apps.map(({ app }) => app!).sort(),
    environments: environments
      .filter((name) => apps.some(({ renders }) => Object.values(renders).includes(name)))
      .sort(),
  };
}

/** Reports the run's warnings. A strict render has already failed for its own. */
function report(run: Run, ofWorkspace: readonly Diagnostic[], ofRenders: readonly Diagnostic[]): void {
  if (ofWorkspace.length + ofRenders.length === 0) return;
  const lines = [
    ...summariseWarnings([...ofWorkspace, ...ofRenders]).split('\n'),
    ...(ofRenders.length > 0 ? [DETAILS] : []),
  ];
  if (ofWorkspace.some(({ severity }) => severity === 'error'))
    throw new DiagnosticError({
      code: 'strict',
      message: "there are warnings that the setting 'warnings' makes errors",
      notes: lines,
    });
  if (ofWorkspace.length > 0 && run.isStrict)
    throw new DiagnosticError({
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
