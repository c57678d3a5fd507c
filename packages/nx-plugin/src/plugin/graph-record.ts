import type { ProjectConfiguration, TargetConfiguration } from '@nx/devkit';
import { givenFiles } from '@nx-manifests/workspace';
import { declareTargetName } from './declarations';
import { manifestsMetadataOf, type ManifestsMetadata } from './metadata';
import { normaliseOptions, type PluginOptions } from './options';
import { HookRecord } from './records';
import { overridesOf, type ValueOptions } from './render-options';
import { hashTargetName, VALIDATE_EXECUTOR } from './validate-targets';

/** What the task hooks need of the finished graph, with users' overrides in it. */
export interface GraphSummary {
  /** By the name of the Nx project. */
  readonly projects: Readonly<Record<string, ProjectSummary>>;
  /** The configurations that any project has, by the name of one of our targets. */
  readonly configurations: Readonly<Record<string, readonly string[]>>;
  /** Whether a target of ours depends on someone else's, which may have configurations too. */
  readonly hasOtherPrerequisites: boolean;
  /**
   * Projects that contain charts, and whose `manifests` target sets options that the charts' targets do not.
   */
  readonly hostsWithOptions: readonly string[];
  /** The files that the options of our targets name, in any configuration. */
  readonly givenFiles: readonly string[];
}

export interface ProjectSummary {
  readonly root: string;
  readonly directory?: string;
  readonly app?: string;
  /** Whether its renders have digests of their declarations in their cache keys. */
  readonly hasDigests: boolean;
  /** The environment of each render target. */
  readonly renders: Readonly<Record<string, string>>;
  /** Its strict tasks, as `target` or `target:configuration`. */
  readonly strict: readonly string[];
  /** Whether an override has taken the renders out of the target for all environments. */
  readonly hasLostRenders: boolean;
}

export const graphRecord = new HookRecord<GraphSummary>('graph');

type Projects = Readonly<Record<string, ProjectConfiguration>>;

export function summariseGraph(
  root: string,
  projects: Projects,
  options: PluginOptions | undefined,
): GraphSummary {
  const { targetName, watchTargetName, depsTargetName, validateTargetName } = normaliseOptions(options);
  const summaries = Object.fromEntries(
    Object.entries(projects).flatMap(([name, project]) => {
      const metadata = manifestsMetadataOf(project);
      if (metadata?.targetName !== targetName) return [];
      return [[name, summariseProject(metadata, project, targetName)]];
    }),
  );
  const renders = Object.values(summaries).flatMap((summary) => Object.keys(summary.renders));
  const ours = new Set([
    targetName,
    watchTargetName,
    depsTargetName,
    declareTargetName(targetName),
    validateTargetName,
    hashTargetName(validateTargetName),
    ...renders,
  ]);
  const targets = Object.values(projects).flatMap((project) =>
    Object.entries(project.targets ?? {}).filter(([name]) => ours.has(name)),
  );
  const configurations = new Map([...ours].map((name) => [name, new Set<string>()]));
  for (const [name, target] of targets)
    for (const configuration in target.configurations) configurations.get(name)!.add(configuration);
  return {
    projects: summaries,
    configurations: Object.fromEntries([...configurations].map(([name, names]) => [name, [...names]])),
    hasOtherPrerequisites: targets.some(([, { dependsOn = [] }]) =>
      dependsOn.some((entry) => !ours.has(typeof entry === 'string' ? entry : entry.target)),
    ),
    givenFiles: targets.flatMap(([, target]) => filesNamedBy(root, target)),
    hostsWithOptions: Object.keys(projects).filter(
      (name) => !summaries[name] && setsLostOptions(projects, name, targetName),
    ),
  };
}

function summariseProject(
  { directory, app }: ManifestsMetadata,
  { root, targets = {} }: ProjectConfiguration,
  targetName: string,
): ProjectSummary {
  const renders: Record<string, string> = {};
  const strict: string[] = [];
  const isAllStrict = isStrict(targets[targetName]?.options);
  for (const [name, { executor, options, configurations = {} }] of Object.entries(targets)) {
    if (name !== targetName && executor !== 'nx-manifests:render' && executor !== VALIDATE_EXECUTOR) continue;
    const environment = (options as { environment?: string } | undefined)?.environment;
    if (executor === 'nx-manifests:render' && name !== targetName && environment !== undefined)
      renders[name] = environment;
    if (isStrict(options) ?? isAllStrict) strict.push(name);
    for (const configuration of Object.keys(configurations))
      if (isStrict(configurations[configuration])) strict.push(`${name}:${configuration}`);
  }
  const { executor, dependsOn = [] } = targets[targetName] ?? {};
  const runsRender = dependsOn.some((entry) => (typeof entry === 'string' ? entry : entry.target) in renders);
  const hasLostRenders = executor === 'nx:noop' && Object.keys(renders).length > 0 && !runsRender;
  const hasDigests = declareTargetName(targetName) in targets;
  return { root, directory, app, hasDigests, renders, strict, hasLostRenders };
}

function filesNamedBy(root: string, { options, configurations = {} }: TargetConfiguration): string[] {
  return ([options, ...Object.values(configurations)] as (ValueOptions | undefined)[]).flatMap((each) =>
    each?.values || each?.setFile ? givenFiles(overridesOf(root, each)) : [],
  );
}

function isStrict(options: TargetConfiguration['options']): boolean | undefined {
  return (options as { strict?: boolean } | undefined)?.strict;
}

/**
 * Nx forwards options only to direct dependencies. A host's target is two steps from the renders, so its
 * options are lost.
 */
function setsLostOptions(projects: Projects, host: string, targetName: string): boolean {
  const { executor, options, dependsOn = [] } = projects[host]!.targets?.[targetName] ?? {};
  if (executor !== 'nx:noop') return false;
  const charts = dependsOn.flatMap((entry) => (typeof entry === 'string' ? [] : (entry.projects ?? [])));
  return charts.some((chart) => {
    const own = (projects[chart]?.targets?.[targetName]?.options ?? {}) as object;
    return Object.keys((options ?? {}) as object).some((key) => !(key in own));
  });
}
