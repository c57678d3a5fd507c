import type { CreateNodesResultArray, NxJsonConfiguration, ProjectConfiguration } from '@nx/devkit';
import { childPath, remembered } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import { globIn, SETTINGS_FILE, Workspace, type Project, type WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { hostTarget } from './all-environments';
import { fromRoot } from './filesets';
import { knownInferredRoots } from './inferred-hosts';
import type { ManifestsMetadata } from './metadata';
import { normaliseOptions, type PluginOptions } from './options';
import { placeProjects } from './placement';
import { declaredName } from './project-files';
import { projectNames } from './project-names';
import { describeRenderer } from './renderer';
import { targetsOf, type TargetContext } from './targets';
import { timeZoneInput } from './time-zone';

export interface Inference {
  readonly nodes: CreateNodesResultArray;
  readonly workspace: Workspace;
  readonly plans: readonly Plan[];
}

export function infer(
  files: WorkspaceFiles,
  configFiles: readonly string[],
  givenOptions: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): Inference {
  const options = normaliseOptions(givenOptions);
  const workspace = new Workspace(files.root, { files, candidates: candidatesAmong(configFiles) });
  const allPlans = selectPlans(workspace);
  const plans = new Map<string, Plan[]>();
  for (const plan of allPlans) remembered(plans, plan.release.name, () => []).push(plan);
  const names = projectNames(workspace, configFiles, options.projectNamePrefix);
  const inferredRoots = knownInferredRoots(files, givenOptions, nxJson);
  const { roots, nested } = placeProjects(workspace, configFiles, nxJson, inferredRoots);
  const nameAt = (directory: string): string =>
    (roots.get(directory) === directory && ownName(files, directory)) || names.get(directory)!;
  const context: TargetContext = {
    workspace,
    options,
    nxJson,
    plans,
    renderer: describeRenderer(workspace.root, nxJson),
    timeZone: timeZoneInput(),
    environments: [...new Set(allPlans.map(({ release }) => release.environment))],
    nestedProjects: new Map([...nested].map(([host, charts]) => [host, charts.map(nameAt)])),
  };

  const charts = workspace.projects.map((project) => {
    const { directory } = project;
    const configuration = configurationOf(project, roots.get(directory)!, names.get(directory), context);
    return [configFileOf(files, directory), configuration] as const;
  });
  const hosts = [...nested]
    .filter(([root]) => !workspace.projectAt(root))
    .map(([root, [first]]) => {
      const targets = { [options.targetName]: hostTarget(root, context) };
      return [configFileOf(files, first!), { root, targets }] as const;
    });
  return {
    nodes: [...charts, ...hosts].map(([file, project]) => [file, { projects: { [project.root]: project } }]),
    workspace,
    plans: allPlans,
  };
}

/** The folders that may hold a chart or an app. */
export function candidatesAmong(configFiles: readonly string[]): string[] {
  return configFiles.filter((file) => !file.endsWith('.json')).map((file) => posix.dirname(file));
}

function configFileOf(files: WorkspaceFiles, directory: string): string {
  const chartFile = childPath(directory, 'Chart.yaml');
  return files.isFile(chartFile) ? chartFile : childPath(directory, SETTINGS_FILE);
}

/**
 * The name in a `project.json`. If another file or plugin renames a project, Nx updates our references to it.
 */
function ownName(files: WorkspaceFiles, directory: string): string | undefined {
  const file = childPath(directory, 'project.json');
  return files.isFile(file) ? declaredName(files, file) : undefined;
}

function configurationOf(
  project: Project,
  root: string,
  name: string | undefined,
  context: TargetContext,
): ProjectConfiguration {
  const { directory, kind, uses } = project;
  const hasEmptyRoot = root !== directory;
  const isOursAlone =
    hasEmptyRoot || (name !== undefined && !context.workspace.files.isFile(childPath(root, 'package.json')));
  const targets = targetsOf(project, context);
  const nxManifests: ManifestsMetadata = { directory, uses, targetName: context.options.targetName };
  return {
    root,
    ...(name !== undefined && { name }),
    ...(isOursAlone && { projectType: kind === 'app' ? 'application' : 'library' }),
    // For projects that depend on this one, and take its files through `^default`.
    ...(hasEmptyRoot && { namedInputs: { default: [fromRoot(globIn(directory, '**/*'))] } }),
    targets,
    metadata: { technologies: ['helm'], targetGroups: { Manifests: Object.keys(targets) }, nxManifests },
  };
}
