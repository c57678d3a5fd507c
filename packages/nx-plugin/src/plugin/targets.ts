import type { TargetConfiguration } from '@nx/devkit';
import { childPath, leadsOutside } from '@nx-manifests/core';
import { libraryInputs, whyUncached, type Plan, type PlanInputs } from '@nx-manifests/render';
import { escapeGlob, globIn, sourceDirectories, type Project, type Workspace } from '@nx-manifests/workspace';
import { fileInputs, filesetsOf, fromRoot, type Input } from './filesets';
import { GIVEN_FILES_VARIABLE } from './given-files';
import type { PluginOptions } from './options';
import type { Renderer } from './renderer';

const RENDER_EXECUTOR = 'nx-manifests:render';

export interface TargetContext {
  readonly workspace: Workspace;
  readonly options: Required<PluginOptions>;
  readonly renderer: Renderer;
  readonly plans: ReadonlyMap<Project, readonly Plan[]>;
}

type Targets = Record<string, TargetConfiguration>;

export function targetsOf(project: Project, context: TargetContext): Targets {
  const { workspace, options } = context;
  const downloads = sourceDirectories(workspace, project).filter((directory) =>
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
  const plans = context.plans.get(app) ?? [];
  const renders = plans.map(
    (plan) => [`${targetName}-${plan.environment.name}`, renderTarget(plan, prerequisites, context)] as const,
  );
  // With inputs of its own, `nx affected` selects it; its dependencies then hit the cache or not.
  const include = [...new Set(plans.flatMap(({ inputs }) => inputs.include))];
  return {
    ...Object.fromEntries(renders),
    [targetName]: {
      executor: 'nx:noop',
      cache: true,
      dependsOn: renders.map(([target]) => ({ target, params: 'forward' })),
      inputs: [...fileInputs(filesetsOf({ include, exclude: [] })), ...context.renderer.inputs],
      outputs: [],
      metadata: { description: 'Renders the manifests of every environment.' },
    },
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
  plan: Plan,
  prerequisites: readonly string[],
  context: TargetContext,
): TargetConfiguration {
  const base = readingTarget(plan.app, plan.inputs, prerequisites, context);
  const reason = whyUncached(plan);
  const helmVersion: Input[] = plan.app.settings.engine === 'helm' ? [{ runtime: 'helm version' }] : [];
  const description = `Renders the manifests of ${plan.environment.name}.${reason ? ` Not cached: ${reason}.` : ''}`;
  return {
    ...base,
    cache: reason === undefined,
    inputs: [...base.inputs, { env: GIVEN_FILES_VARIABLE }, ...helmVersion],
    outputs: [fromRoot(plan.outputDirectory)],
    options: { ...base.options, environment: plan.environment.name },
    metadata: { description },
  };
}

function libraryTargets(library: Project, prerequisites: readonly string[], context: TargetContext): Targets {
  const inputs = libraryInputs(context.workspace, library);
  return {
    [context.options.targetName]: {
      ...readingTarget(library, inputs, prerequisites, context),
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

/** It covers the project's libraries too. The batch fetches each archive once. */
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
