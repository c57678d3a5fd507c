import type { NxJsonConfiguration, TargetConfiguration } from '@nx/devkit';
import { environmentGlobs, namesakeGlobs } from '@nx-manifests/releases';
import {
  libraryInputs,
  versionCommandsOf,
  whyUncached,
  type Plan,
  type PlanInputs,
} from '@nx-manifests/render';
import { escapeGlob, type Project, type Release, type Workspace } from '@nx-manifests/workspace';
import { allEnvironmentsTarget, cancellingOutput, hostTargets, nestedDependencies } from './all-environments';
import { declareTarget, declareTargetName, digestInput, inputsBesideDigest } from './declarations';
import { anyFileIfUnread, fileInputs, filesetsOf, fromRoot, type Input } from './filesets';
import { filesInTargetDefaults, GIVEN_FILES_VARIABLE } from './given-files';
import type { PluginOptions } from './options';
import { ADDING_FILES, mayOverrideRenders } from './overridden-renders';
import type { Renderer } from './renderer';
import type { Subject } from './subjects';
import { validateTargets } from './validate-targets';

const RENDER_EXECUTOR = 'nx-manifests:render';

export interface TargetContext {
  readonly workspace: Workspace;
  readonly options: Required<PluginOptions>;
  readonly nxJson: NxJsonConfiguration;
  readonly renderer: Renderer;
  readonly timeZone: Input;
  /** The apps whose renders get digests. */
  readonly withDigests: ReadonlySet<Subject>;
  readonly declarationsInput: Input;
  /** Those that any app has. */
  readonly environments: readonly string[];
  /** Whether any project has the target that downloads. */
  readonly hasDownloads: boolean;
  /** The names of the charts' projects inside a project, by its folder. */
  readonly nestedProjects: ReadonlyMap<string, readonly string[]>;
  /** With `releases`, the folders that some release reads. */
  readonly deployedFolders?: ReadonlySet<string>;
}

type Targets = Record<string, TargetConfiguration>;

export function targetsOf(
  subject: Subject,
  deps: TargetConfiguration | undefined,
  context: TargetContext,
): Targets {
  const { depsTargetName } = context.options;
  const prerequisites = deps ? [depsTargetName] : [];
  return {
    ...(subject.app === undefined
      ? libraryTargets(subject.folder!, prerequisites, context)
      : appTargets(subject, prerequisites, context)),
    ...(deps && { [depsTargetName]: deps }),
  };
}

function appTargets(subject: Subject, prerequisites: readonly string[], context: TargetContext): Targets {
  const { targetName, watchTargetName } = context.options;
  const hasDigests = context.withDigests.has(subject);
  const renders = subject.plans.map((plan) => {
    const base = (hasDigests ? digestReadingTarget : planReadingTarget)(plan, prerequisites, context);
    return [`${targetName}-${plan.release.environment}`, renderTarget(subject, plan, base, context)] as const;
  });
  const names = renders.map(([name]) => name);
  return {
    ...Object.fromEntries(renders),
    [targetName]: allEnvironmentsTarget(subject, names, context),
    [watchTargetName]: {
      executor: 'nx-manifests:watch',
      continuous: true,
      dependsOn: [...prerequisites],
      options: subject.isDeclared ? { app: subject.app } : { directory: subject.folder!.directory },
      metadata: { description: 'Renders the manifests as files change.' },
    },
    ...validateTargets(subject, context),
    ...(hasDigests && { [declareTargetName(targetName)]: declareTarget(subject, prerequisites, context) }),
  };
}

function renderTarget(
  subject: Subject,
  plan: Plan,
  base: ReadingTarget,
  context: TargetContext,
): TargetConfiguration {
  const { release } = plan;
  const reason = whyUncached(plan);
  const description = `Renders the manifests of ${release.environment}.${reason ? ` Not cached: ${reason}.` : ''}`;
  return {
    ...base,
    cache: reason === undefined,
    inputs: [
      ...base.inputs,
      ...fileInputs(furtherGlobs(subject, release, context).map(fromRoot)),
      ...anyFileIfUnread([plan]),
      { env: GIVEN_FILES_VARIABLE },
      context.timeZone,
      ...versionCommandsOf(plan).map((runtime) => ({ runtime })),
    ],
    outputs: [fromRoot(plan.outputDirectory), cancellingOutput(plan)],
    options: {
      ...(release.directory === undefined ? { app: release.name } : { directory: release.directory }),
      ...base.options,
      environment: release.environment,
    },
    metadata: { description },
  };
}

/**
 * Inputs besides the plan's: other files that the task reads, and files that can create the task or move its
 * output.
 */
function furtherGlobs(
  { folder }: Subject,
  { environment, directory }: Release,
  { workspace, nxJson, options }: TargetContext,
): string[] {
  const given = filesInTargetDefaults(workspace.root, nxJson, options.targetName, folder?.directory ?? '.');
  if (!folder || directory === undefined) return given.map(escapeGlob);
  return [
    ...given.map(escapeGlob),
    ...namesakeGlobs(workspace, folder),
    // An app gets the `default` environment when the last file of its other environments is deleted.
    ...(environment === 'default' ? environmentGlobs(workspace, folder) : []),
  ];
}

function libraryTargets(library: Project, prerequisites: readonly string[], context: TargetContext): Targets {
  const { directory } = library;
  const { targetName } = context.options;
  // A chart that nothing deploys must not fail a run, whatever state it is in.
  if (context.deployedFolders?.has(directory) === false) return hostTargets(directory, context);
  const inputs = libraryInputs(context.workspace, library);
  const base = readingTarget(inputs, prerequisites, context);
  return {
    ...hostTargets(directory, context),
    [targetName]: {
      ...base,
      dependsOn: [...prerequisites, ...nestedDependencies(directory, context)],
      cache: inputs.outside.length === 0,
      outputs: [],
      options: { directory, ...base.options },
      metadata: { description: 'Checks that the templates and layers parse.' },
    },
  };
}

type ReadingTarget = TargetConfiguration<object> & { inputs: Input[] };

function planReadingTarget(
  plan: Plan,
  prerequisites: readonly string[],
  context: TargetContext,
): ReadingTarget {
  return readingTarget(plan.inputs, prerequisites, context);
}

/** The digest's task waits for the download, so Nx hashes this one after both. */
function digestReadingTarget(
  plan: Plan,
  prerequisites: readonly string[],
  context: TargetContext,
): ReadingTarget {
  const { targetName } = context.options;
  const inputs = inputsBesideDigest(context.workspace, plan);
  // A file that no template reads may be one that a user gives to the render, and an exclusion would beat that input.
  const kept = mayOverrideRenders(plan.release.directory, ADDING_FILES, context)
    ? plan.inputs.readOnlyByArchives.map(escapeGlob)
    : [];
  const exclude = inputs.exclude.filter((glob) => !kept.includes(glob));
  const base = readingTarget({ ...inputs, exclude }, [], context);
  return {
    ...base,
    dependsOn: [...prerequisites, declareTargetName(targetName)],
    inputs: [...base.inputs, digestInput(targetName, plan.release)],
  };
}

function readingTarget(
  inputs: PlanInputs,
  prerequisites: readonly string[],
  { renderer }: TargetContext,
): ReadingTarget {
  // This makes Nx hash the task after the download, not before.
  const archives: Input[] = prerequisites.length > 0 ? [{ dependentTasksOutputFiles: '**/*.tgz' }] : [];
  return {
    executor: RENDER_EXECUTOR,
    dependsOn: [...prerequisites],
    inputs: [...fileInputs(filesetsOf(inputs)), ...archives, ...renderer.inputs],
    options: { renderer: renderer.fingerprint, ...(inputs.links.length > 0 && { links: inputs.links }) },
  };
}
