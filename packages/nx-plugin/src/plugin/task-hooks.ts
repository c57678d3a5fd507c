import type { PostTasksExecution, PreTasksExecution } from '@nx/devkit';
import { diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { tidyOutput } from '@nx-manifests/releases';
import { holdsOtherFolders } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { haveSecretsAppeared } from './absent-secrets';
import { GIVEN_FILES_VARIABLE, readGivenFiles } from './given-files';
import { normaliseOptions, type PluginOptions } from './options';
import { readRecord } from './records';

/** Sets no variable without need: any change to the environment makes the daemon infer its graph again. */
export const preTasksExecution: PreTasksExecution<PluginOptions> = (options, { workspaceRoot, argv }) => {
  const { digests, hasSecrets } = readGivenFiles(workspaceRoot, argv);
  if (Object.keys(digests).length > 0) process.env[GIVEN_FILES_VARIABLE] = JSON.stringify(digests);

  const { targetName } = normaliseOptions(options);
  if (!argv.some((argument) => argument.includes(targetName))) return;
  const isGraphBehind = haveSecretsAppeared(workspaceRoot);
  if (hasSecrets || isGraphBehind) process.env['NX_SKIP_NX_CACHE'] = 'true';
  // Here that effect is wanted: the next command gets targets that know of the secrets.
  if (isGraphBehind) process.env['NX_MANIFESTS_REFRESH'] = String(Date.now());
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
    const outputs = readRecord(workspaceRoot, 'outputs');
    if (!holdsOtherFolders(workspaceRoot, outputs)) return;
    // Nx may be set to see fewer charts than a search finds, and apps' names then differ between the two.
    tidyOutput(new Workspace(workspaceRoot), {}, outputs);
  } catch (error) {
    console.error(formatDiagnostic(diagnosticOf(error), 'nx-manifests: old output was not removed'));
  }
};
