import type { TargetConfiguration } from '@nx/devkit';
import { leadsOutside } from '@nx-manifests/core';
import { versionCommandsOf, whyUncached } from '@nx-manifests/render';
import { escapeGlob, type Workspace } from '@nx-manifests/workspace';
import { nestedDependencies, RENDERS } from './all-environments';
import { digestFolderOf } from './declarations';
import { fromRoot, type Input } from './filesets';
import type { Subject } from './subjects';
import type { TargetContext } from './targets';

// A validation depends on the CRDs of every other app. Finding those means loading all charts, which would slow each
// Nx command. So a small uncached task writes a digest of all that the validation reads, and that file is its input.

export const VALIDATE_EXECUTOR = 'nx-manifests:validate';

export function hashTargetName(validateTargetName: string): string {
  return `hash-${validateTargetName}`;
}

export function validationDigestInput(digest: string): Input {
  return { dependentTasksOutputFiles: escapeGlob(digest) };
}

export function validateTargets(
  { folder, app, isDeclared, plans }: Subject,
  context: TargetContext,
): Record<string, TargetConfiguration> {
  const { targetName, depsTargetName, validateTargetName } = context.options;
  const hashTarget = hashTargetName(validateTargetName);
  const digest = `${digestFolderOf(validateTargetName, app!)}/inputs.digest`;
  const options = { ...(isDeclared ? { app } : { directory: folder!.directory }), digest };
  return {
    [validateTargetName]: {
      executor: VALIDATE_EXECUTOR,
      cache: plans.every((plan) => whyUncached(plan) === undefined),
      dependsOn: [
        hashTarget,
        ...(folder ? nestedDependencies(folder.directory, context, validateTargetName) : []),
      ],
      inputs: [
        validationDigestInput(digest),
        ...[...new Set(plans.flatMap(versionCommandsOf))].map((runtime) => ({ runtime })),
        { externalDependencies: [] },
      ],
      outputs: [],
      options,
      // Without a configuration for an environment that the app lacks, Nx would validate all that it has.
      configurations: Object.fromEntries(context.environments.map((env) => [env, { env }])),
      metadata: { description: 'Checks the resources and the values.' },
    },
    [hashTarget]: {
      executor: 'nx-manifests:hash-validation',
      cache: false,
      // The renders wait for whatever writes their values. Any app's download may hold a CRD.
      dependsOn: [targetName, ...(context.hasDownloads ? [{ target: depsTargetName, projects: '*' }] : [])],
      // These are for `nx affected`.
      inputs: [
        { ...RENDERS, transitive: true },
        ...schemaGlobs(context.workspace).map(fromRoot),
        { externalDependencies: [] },
      ],
      outputs: [fromRoot(digest)],
      options,
    },
  };
}

function schemaGlobs({ settings }: Workspace): string[] {
  return settings.schemas
    .filter(({ path }) => !leadsOutside(path))
    .map(({ path }) => path.split('{env}').map(escapeGlob).join('*'))
    .flatMap((glob) => [glob, `${glob}/**/*`]);
}
