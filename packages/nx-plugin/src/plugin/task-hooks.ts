import type { PostTasksExecution, PreTasksExecution } from '@nx/devkit';
import { diagnosticOf, formatDiagnostic, tidyOutput, Workspace } from '@nx-manifests/workspace';
import { GIVEN_FILES_VARIABLE, readGivenFiles } from './given-files';
import { normaliseOptions, type PluginOptions } from './options';

export const preTasksExecution: PreTasksExecution<PluginOptions> = (options, { workspaceRoot, argv }) => {
  const { targetName } = normaliseOptions(options);
  const { digests, hasSecrets } = readGivenFiles(workspaceRoot, argv);
  // Always set: the daemon's process outlives the command, and would keep the last one's files.
  process.env[GIVEN_FILES_VARIABLE] = JSON.stringify(digests);
  if (hasSecrets && argv.some((argument) => argument.includes(targetName)))
    process.env['NX_SKIP_NX_CACHE'] = 'true';
};

/** No task belongs to an app that is gone, and all others may come from the cache, so its output is removed here. */
export const postTasksExecution: PostTasksExecution<PluginOptions> = (
  options,
  { workspaceRoot, taskResults },
) => {
  const { targetName } = normaliseOptions(options);
  const targets = Object.values(taskResults).map(({ task }) => task.target.target);
  if (!targets.some((target) => target === targetName || target.startsWith(`${targetName}-`))) return;
  try {
    tidyOutput(new Workspace(workspaceRoot));
  } catch (error) {
    console.error(formatDiagnostic(diagnosticOf(error), 'nx-manifests: old output was not removed'));
  }
};
