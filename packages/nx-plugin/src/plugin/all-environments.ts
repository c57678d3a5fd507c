import type { TargetConfiguration, TargetDependencyConfig } from '@nx/devkit';
import { environmentGlobs, namesakeGlobs } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import { globIn } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { declaringGlobs } from './declarations';
import { anyFileIfUnread, fileInputs, fromRoot, type Input } from './filesets';
import { ADDING_FILES, mayOverrideRenders } from './overridden-renders';
import { joinGlobs } from './join-globs';
import type { Subject } from './subjects';
import type { TargetContext } from './targets';

/** Makes `nx affected` follow inputs that users add to a render. It matches no file, so there is none to hash. */
export const RENDERS = { dependentTasksOutputFiles: '**/.nx-manifests' };

/** The target that runs each of an app's renders. `renders`: their names, in the order of its plans. */
export function allEnvironmentsTarget(
  { folder, plans }: Subject,
  renders: readonly string[],
  context: TargetContext,
): TargetConfiguration {
  const { workspace } = context;
  // The target needs its own inputs for `nx affected` to select it. Each render is then cached separately.
  const include = new Set([
    ...plans.flatMap((plan) => [...plan.inputs.include, ...declaringGlobs(workspace, plan)]),
    ...(folder?.kind === 'app'
      ? [...environmentGlobs(workspace, folder), ...namesakeGlobs(workspace, folder)]
      : []),
  ]);
  const own = plans.map(({ release }) => release.environment);
  return {
    executor: 'nx:noop',
    cache: true,
    dependsOn: [
      ...renders.map((target) => ({ target, params: 'forward', options: 'forward' }) as const),
      ...(folder ? nestedDependencies(folder.directory, context) : []),
    ],
    inputs: [
      ...selectingInputs([...include], folder),
      ...anyFileIfUnread(plans),
      ...context.renderer.inputs,
      // Nx hashes a target with `RENDERS` apart from the others, which takes time.
      ...(mayOverrideRenders(folder?.directory, ADDING_FILES, context) ? [RENDERS] : []),
    ],
    outputs: [],
    // Add a configuration even for environments that the app lacks. Without one, Nx would render all of the
    // app's environments.
    configurations: Object.fromEntries(context.environments.map((name) => [name, selecting(name, own)])),
    metadata: { description: 'Renders the manifests of every environment.' },
  };
}

/**
 * These inputs only select a task that has no result, so files that git ignores do not matter. Nx hashes a set of plain
 * inputs once for all tasks that have it, which suits what apps share. For one app's files, reading the disk is quicker.
 */
function selectingInputs(globs: readonly string[], folder: Subject['folder']): Input[] {
  const isIn = (directory: string, glob: string): boolean => glob.startsWith(globIn(directory, ''));
  const isShared = (glob: string): boolean =>
    folder !== undefined &&
    (folder.uses.some((library) => isIn(library, glob)) ||
      !(isIn(folder.directory, glob) || glob.includes(folder.name)));
  return [
    ...joinGlobs(globs.filter(isShared)).map(fromRoot),
    ...fileInputs(globs.filter((glob) => !isShared(glob)).map(fromRoot)),
  ];
}

/**
 * The targets of a host: a project that is not a chart but contains charts. They have no inputs, so they do not
 * widen `nx affected`.
 */
export function hostTargets(root: string, context: TargetContext): Record<string, TargetConfiguration> {
  if (!context.nestedProjects.has(root)) return {};
  const running = (target: string, verb: string): TargetConfiguration => ({
    executor: 'nx:noop',
    cache: true,
    dependsOn: nestedDependencies(root, context, target),
    inputs: [{ externalDependencies: [] }],
    outputs: [],
    metadata: { description: `${verb} the manifests of the charts inside this project.` },
  });
  const { targetName, validateTargetName } = context.options;
  return {
    [targetName]: running(targetName, 'Renders'),
    [validateTargetName]: running(validateTargetName, 'Validates'),
  };
}

export function nestedDependencies(
  directory: string,
  { nestedProjects, options }: TargetContext,
  target = options.targetName,
): TargetDependencyConfig[] {
  const projects = nestedProjects.get(directory);
  return projects ? [{ target, projects: [...projects], params: 'forward' }] : [];
}

// A configuration cannot change `dependsOn`. With `-c prod`, the tasks of other environments still run and
// render nothing, and Nx must not cache the old files in their folders. Nx ignores an output that refers to
// an unset option. So setting the option `unselected` enables a negated output, which cancels the task's own.

function selecting(environment: string, own: readonly string[]): object {
  const others = own.filter((name) => name !== environment);
  return { env: environment, unselected: Object.fromEntries(others.map((name) => [keyOf(name), name])) };
}

export function cancellingOutput({ outputDirectory, release }: Plan): string {
  const output = posix.dirname(posix.dirname(outputDirectory));
  const folder = `{options.unselected.${keyOf(release.environment)}}`;
  return `!${fromRoot(`${output}/${folder}/${posix.basename(outputDirectory)}`)}`;
}

/** In an Nx `{options.…}` token, a dot would start a nested key. */
function keyOf(environment: string): string {
  return environment.replace(/[^a-z\d]/gi, (character) => `_${character.codePointAt(0)}_`);
}
