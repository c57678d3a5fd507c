import type { ProjectConfiguration, TargetConfiguration } from '@nx/devkit';
import { isDeepStrictEqual } from 'node:util';
import { manifestsMetadataOf } from '../../plugin/metadata';
import { listOf, VALUE_OPTIONS, type RenderOptions, type ValueOptions } from '../../plugin/render-options';
import type { Task } from '../batch';

// The options of `manifests` are defaults for each `manifests-<env>`, whose own options override them. Nx
// would forward them only when `manifests` is run, and they would then replace the target's own options.

/** A task's values and strictness. A flag replaces the options of its name, as it does everywhere in Nx. */
export function valueOptionsOf(task: Task<RenderOptions>, project: ProjectConfiguration): ValueOptions {
  const shared = sharedTarget(project);
  const own = optionsOf(project.targets?.[task.target], task.configuration);
  const forwardable = [undefined, ...Object.keys(shared?.configurations ?? {})].map((configuration) =>
    optionsOf(shared, configuration),
  );
  const lists = VALUE_OPTIONS.map((name) => {
    const given = task.options[name];
    const isGivenBy = (options: ValueOptions): boolean =>
      isDeepStrictEqual(listOf(options[name]), listOf(given));
    const beneath = isGivenBy(own) ? forwardable[0] : forwardable.find(isGivenBy);
    return [name, beneath ? [...listOf(beneath[name]), ...listOf(own[name])] : given] as const;
  });
  return { ...Object.fromEntries(lists), strict: task.options.strict ?? forwardable[0]!.strict };
}

/** What each render target of a project is given when it is run with no flags. */
export function optionsByEnvironment(project: ProjectConfiguration): Map<string, ValueOptions> {
  const renders = Object.entries(project.targets ?? {}).flatMap(([target, configured]) => {
    const configuration = configured.defaultConfiguration;
    const options = optionsOf(configured, configuration) as RenderOptions;
    if (options.renderer === undefined || options.environment === undefined) return [];
    const task = { id: '', project: '', target, configuration, options };
    return [[String(options.environment), valueOptionsOf(task, project)] as const];
  });
  return new Map(renders);
}

function sharedTarget(project: ProjectConfiguration): TargetConfiguration | undefined {
  const target = project.targets?.[manifestsMetadataOf(project)?.targetName ?? ''];
  return target?.executor === 'nx:noop' ? target : undefined;
}

function optionsOf(target: TargetConfiguration | undefined, configuration = ''): ValueOptions {
  const { f, ...options } = {
    ...target?.options,
    ...target?.configurations?.[configuration],
  } as ValueOptions & {
    f?: ValueOptions['values'];
  };
  return { values: f, ...options };
}
