import type { PreTasksExecution } from '@nx/devkit';
import { DiagnosticError, diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { GIVEN_FILES_VARIABLE, readGivenFiles } from '../plugin/given-files';
import { graphRecord } from '../plugin/graph-record';
import { inferredHosts } from '../plugin/inferred-hosts';
import { errorForNx } from '../plugin/nx-error';
import { normaliseOptions, type PluginOptions } from '../plugin/options';
import { isUnderDaemon } from '../plugin/records';
import { checkCommand } from './check-command';
import { NxCommand } from './command-line';
import { announceLag, findLag, lagRecord, STALE_GRAPH } from './graph-lag';
import { asksForNewEnvironment } from './missed-tasks';
import { refreshDaemon } from './other-nx';

/**
 * Sets variables only when needed, because any change to the environment makes the daemon rebuild its graph.
 */
export const preTasksExecution: PreTasksExecution<PluginOptions> = async (options, context) => {
  const { id, workspaceRoot: root, nxJsonConfiguration } = context;
  const names = normaliseOptions(options);
  const { targetName, validateTargetName } = names;
  const command = new NxCommand(context.argv);
  const graph = graphRecord.read(root, options);

  const lag = isUnderDaemon() ? findLag(root, options, nxJsonConfiguration) : undefined;
  try {
    if (graph && lag && asksForNewEnvironment(command, graph, lag, targetName)) {
      await refreshDaemon(root, command);
      throw new DiagnosticError(STALE_GRAPH);
    }
    if (graph) checkCommand(command, graph, names);
  } catch (error) {
    throw errorForNx(formatDiagnostic(diagnosticOf(error), 'nx-manifests'));
  }
  if (lag) {
    lagRecord.write(root, options, { ...lag, runId: id });
    announceLag();
  }

  const hosts = inferredHosts.read(root, options);
  const { digests, hasSecrets } = readGivenFiles(root, command.argv);
  if (Object.keys(digests).length > 0) process.env[GIVEN_FILES_VARIABLE] = JSON.stringify(digests);

  const namesOurs = command.args.some(
    (argument) => argument.includes(targetName) || argument.includes(validateTargetName),
  );
  // Unlike a configuration, a flag cannot cancel the outputs of the tasks that it leaves out.
  const isNarrowed =
    command.environments.length > 0 &&
    [targetName, validateTargetName].some((name) => command.targets.includes(name));
  // No digest of a declaration would then be in a render's cache key.
  const lacksDigests =
    command.has('--excludeTaskDependencies', '--exclude-task-dependencies') &&
    (command.targets.includes(validateTargetName) ||
      Object.values(graph?.projects ?? {}).some(({ hasDigests }) => hasDigests));
  if (((hasSecrets || lacksDigests) && namesOurs) || isNarrowed || hosts?.hasLostFiles)
    process.env['NX_SKIP_NX_CACHE'] = 'true';
};
