import type { NxJsonConfiguration, TargetConfiguration } from '@nx/devkit';
import { childPath, leadsOutside } from '@nx-manifests/core';
import { environmentGlobs, namesakeGlobs } from '@nx-manifests/releases';
import {
  libraryInputs,
  versionCommandsOf,
  whyUncached,
  type Plan,
  type PlanInputs,
} from '@nx-manifests/render';
import {
  chartOf,
  escapeGlob,
  globIn,
  sourceDirectories,
  type Project,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { allEnvironmentsTarget, cancellingOutput, nestedDependencies } from './all-environments';
import { fileInputs, filesetsOf, fromRoot, type Input } from './filesets';
import { filesInTargetDefaults, GIVEN_FILES_VARIABLE } from './given-files';
import type { PluginOptions } from './options';
import type { Renderer } from './renderer';

const RENDER_EXECUTOR = 'nx-manifests:render';

export interface TargetContext {
  readonly workspace: Workspace;
  readonly options: Required<PluginOptions>;
  readonly nxJson: NxJsonConfiguration;
  readonly renderer: Renderer;
  readonly timeZone: Input;
  /** By the name of their app. */
  readonly plans: ReadonlyMap<string, readonly Plan[]>;
  /** Those that any app has. */
  readonly environments: readonly string[];
  /** The names of the charts' projects inside a project, by its folder. */
  readonly nestedProjects: ReadonlyMap<string, readonly string[]>;
}

type Targets = Record<string, TargetConfiguration>;

export function targetsOf(project: Project, context: TargetContext): Targets {
  const { workspace, options } = context;
  const downloads = sourceDirectories(workspace, chartOf(project)).filter((directory) =>
    workspace.links.hasDownloads(directory),
  );
  const prerequisites = downloads.length > 0 ? [options.depsTargetName] : [];
  return {
    ...(project.kind === 'app'
      ? appTargets(project, prerequisites, context)
      : libraryTargets(project, prerequisites, context)),
    ...(downloads.length > 0 && { [options.depsTargetName]: depsTarget(downloads) }),
  };
}

function appTargets(app: Project, prerequisites: readonly string[], context: TargetContext): Targets {
  const { targetName, watchTargetName } = context.options;
  const plans = context.plans.get(app.name) ?? [];
  const renders = plans.map(
    (plan) =>
      [`${targetName}-${plan.release.environment}`, renderTarget(app, plan, prerequisites, context)] as const,
  );
  const names = renders.map(([name]) => name);
  return {
    ...Object.fromEntries(renders),
    [targetName]: allEnvironmentsTarget(app, plans, names, context),
    [watchTargetName]: {
      executor: 'nx-manifests:watch',
      continuous: true,
      dependsOn: [...prerequisites],
      options: { directory: app.directory },
      metadata: { description: 'Renders the manifests as files change.' },
    },
  };
}

function renderTarget(
  app: Project,
  plan: Plan,
  prerequisites: readonly string[],
  context: TargetContext,
): TargetConfiguration {
  const base = readingTarget(app, plan.inputs, prerequisites, context);
  const reason = whyUncached(plan);
  const programs = versionCommandsOf(plan);
  const description = `Renders the manifests of ${plan.release.environment}.${reason ? ` Not cached: ${reason}.` : ''}`;
  return {
    ...base,
    cache: reason === undefined,
    inputs: [
      ...base.inputs,
      ...fileInputs(furtherGlobs(app, plan.release, context).map(fromRoot)),
      { env: GIVEN_FILES_VARIABLE },
      context.timeZone,
      ...programs.map((runtime) => ({ runtime })),
    ],
    outputs: [fromRoot(plan.outputDirectory), cancellingOutput(plan)],
    options: { ...base.options, environment: plan.release.environment },
    metadata: { description },
  };
}

/**
 * Inputs besides the plan's: other files that the task reads, and files that can create the task or move its
 * output.
 */
function furtherGlobs(
  app: Project,
  { environment }: Release,
  { workspace, nxJson, options }: TargetContext,
): string[] {
  return [
    ...filesInTargetDefaults(workspace.root, nxJson, options.targetName, app.directory).map(escapeGlob),
    ...namesakeGlobs(workspace, app),
    // An app gets the `default` environment when the last file of its other environments is deleted.
    ...(environment === 'default' ? environmentGlobs(workspace, app) : []),
  ];
}

function libraryTargets(library: Project, prerequisites: readonly string[], context: TargetContext): Targets {
  const inputs = libraryInputs(context.workspace, library);
  return {
    [context.options.targetName]: {
      ...readingTarget(library, inputs, prerequisites, context),
      dependsOn: [...prerequisites, ...nestedDependencies(library.directory, context)],
      cache: inputs.outside.length === 0,
      outputs: [],
      metadata: { description: 'Checks that the templates and layers parse.' },
    },
  };
}

function readingTarget(
  project: Project,
  inputs: PlanInputs,
  prerequisites: readonly string[],
  { renderer }: TargetContext,
): TargetConfiguration<object> & { inputs: Input[] } {
  // This makes Nx hash the task after the download, not before.
  const archives: Input[] = prerequisites.length > 0 ? [{ dependentTasksOutputFiles: '**/*.tgz' }] : [];
  return {
    executor: RENDER_EXECUTOR,
    dependsOn: [...prerequisites],
    inputs: [...fileInputs(filesetsOf(inputs)), ...archives, ...renderer.inputs],
    options: {
      directory: project.directory,
      renderer: renderer.fingerprint,
      ...(inputs.links.length > 0 && { links: inputs.links }),
    },
  };
}

/** Downloads the dependencies of the project and of its libraries. A batch fetches each archive once. */
function depsTarget(charts: readonly string[]): TargetConfiguration {
  const inside = charts.filter((directory) => !leadsOutside(directory));
  const definitions = inside.map((directory) => globIn(directory, '{Chart,requirements}.{yaml,lock}'));
  return {
    executor: 'nx-manifests:chart-deps',
    cache: false,
    inputs: [...definitions.map(fromRoot), { externalDependencies: [] }],
    outputs: inside.map((directory) => fromRoot(`${escapeGlob(childPath(directory, 'charts'))}/*.tgz`)),
    options: { charts },
    metadata: { description: 'Downloads the remote chart dependencies.' },
  };
}
