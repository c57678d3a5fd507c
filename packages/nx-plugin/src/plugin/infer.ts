import type {
  CreateNodesResultArray,
  NxJsonConfiguration,
  ProjectConfiguration,
  TargetConfiguration,
} from '@nx/devkit';
import { childPath, unlessFaulty } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import { globIn, SETTINGS_FILE, Workspace, type WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { hostTargets } from './all-environments';
import { declarationsInputOf } from './declarations';
import { depsTarget } from './deps-target';
import { subjectsWithDigests } from './digest-choice';
import { fromRoot } from './filesets';
import { knownInferredRoots } from './inferred-hosts';
import type { ManifestsMetadata } from './metadata';
import { normaliseOptions, type PluginOptions } from './options';
import { folderlessRoot, placeProjects } from './placement';
import { declaredName } from './project-files';
import { projectNames } from './project-names';
import { describeRenderer } from './renderer';
import { chartsOf, subjectsOf, type Subject } from './subjects';
import { targetsOf, type TargetContext } from './targets';
import { timeZoneInput } from './time-zone';

export interface Inference {
  readonly nodes: CreateNodesResultArray;
  readonly workspace: Workspace;
  readonly plans: readonly Plan[];
  readonly projects: readonly InferredProject[];
}

export interface InferredProject {
  readonly root: string;
  readonly name: string;
  readonly environments: readonly string[];
}

export function infer(
  files: WorkspaceFiles,
  configFiles: readonly string[],
  givenOptions: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): Inference {
  const options = normaliseOptions(givenOptions);
  const workspace = new Workspace(files.root, { files, candidates: candidatesAmong(configFiles) });
  const plans = selectPlans(workspace);
  const subjects = subjectsOf(workspace, plans, options.projectNamePrefix);
  const names = projectNames(workspace, subjects, configFiles, options.projectNamePrefix);
  const inferredRoots = knownInferredRoots(files, givenOptions, nxJson);
  const { roots, nested } = placeProjects(workspace, configFiles, nxJson, inferredRoots);
  const rootOf = ({ folder, app }: Subject): string =>
    folder ? roots.get(folder.directory)! : folderlessRoot(app!);
  const nameOf = (subject: Subject): string => names.get(subject) ?? ownName(files, rootOf(subject))!;
  const byFolder = new Map(subjects.map((subject) => [subject.folder?.directory, subject]));
  const downloads = subjects.map((subject) => depsTarget(subject, workspace));
  const environments = [...new Set(plans.map(({ release }) => release.environment))];
  const withDigests = subjectsWithDigests(subjects, { workspace, options, nxJson, environments });
  const context: TargetContext = {
    workspace,
    options,
    nxJson,
    renderer: describeRenderer(workspace.root, nxJson),
    timeZone: timeZoneInput(),
    withDigests,
    declarationsInput: declarationsInputOf(workspace, withDigests),
    environments,
    hasDownloads: downloads.some(Boolean),
    nestedProjects: new Map(
      [...nested].map(([host, charts]) => [host, charts.map((chart) => nameOf(byFolder.get(chart)!))]),
    ),
    deployedFolders: workspace.settings.releases.length > 0 ? foldersReadBy(workspace, plans) : undefined,
  };

  const ours = subjects.map((subject, index) => {
    const targets = targetsOf(subject, downloads[index], context);
    const configuration = configurationOf(subject, rootOf(subject), names.get(subject), targets, context);
    return [configFileOf(files, subject.folder?.directory), configuration] as const;
  });
  const hosts = [...nested]
    .filter(([root]) => !workspace.projectAt(root))
    .map(([root, [first]]) => {
      const targets = hostTargets(root, context);
      return [configFileOf(files, first), { root, targets }] as const;
    });
  return {
    nodes: [...ours, ...hosts].map(([file, project]) => [file, { projects: { [project.root]: project } }]),
    workspace,
    plans,
    projects: subjects.map((subject) => ({
      root: rootOf(subject),
      name: nameOf(subject),
      environments: subject.plans.map(({ release }) => release.environment),
    })),
  };
}

/** The folders that may hold a chart or an app. */
export function candidatesAmong(configFiles: readonly string[]): string[] {
  return configFiles.filter((file) => !file.endsWith('.json')).map((file) => posix.dirname(file));
}

function foldersReadBy({ files }: Workspace, plans: readonly Plan[]): Set<string> {
  const folders = new Set(plans.flatMap(({ folders }) => folders.map(({ directory }) => directory)));
  return new Set([...folders].map((folder) => unlessFaulty(() => files.realPath(folder)) ?? folder));
}

function configFileOf(files: WorkspaceFiles, directory: string | undefined): string {
  if (directory === undefined) return SETTINGS_FILE;
  const chartFile = childPath(directory, 'Chart.yaml');
  return files.isFile(chartFile) ? chartFile : childPath(directory, SETTINGS_FILE);
}

/**
 * The name in a `project.json`. If another file or plugin renames a project, Nx updates our references to it.
 */
function ownName(files: WorkspaceFiles, directory: string): string | undefined {
  return declaredName(files, childPath(directory, 'project.json'));
}

function configurationOf(
  subject: Subject,
  root: string,
  name: string | undefined,
  targets: Record<string, TargetConfiguration>,
  context: TargetContext,
): ProjectConfiguration {
  const directory = subject.folder?.directory;
  const hasEmptyRoot = root !== directory;
  const isOursAlone =
    hasEmptyRoot || (name !== undefined && !context.workspace.files.isFile(childPath(root, 'package.json')));
  return {
    root,
    ...(name !== undefined && { name }),
    ...(isOursAlone && { projectType: subject.app === undefined ? 'library' : 'application' }),
    // For projects that depend on this one, and take its files through `^default`.
    ...(hasEmptyRoot && directory && { namedInputs: { default: [fromRoot(globIn(directory, '**/*'))] } }),
    targets,
    metadata: {
      technologies: ['helm'],
      targetGroups: { Manifests: Object.keys(targets) },
      nxManifests: metadataOf(subject, context),
    },
  };
}

function metadataOf(
  { folder, app, plans }: Subject,
  { workspace, options }: TargetContext,
): ManifestsMetadata {
  const declared = plans.map(({ release }) => release).filter(({ lineage }) => lineage);
  const charts = declared
    .flatMap((release) => chartsOf(workspace, release))
    .filter((each) => each !== folder);
  const parents = new Set(declared.flatMap(({ lineage }) => lineage?.parent?.name ?? []));
  return {
    directory: folder?.directory,
    app,
    uses: [...new Set([...(folder?.uses ?? []), ...charts.map(({ directory }) => directory)])],
    ...(parents.size > 0 && { parents: [...parents] }),
    targetName: options.targetName,
  };
}
