import type { CreateNodes, CreateNodesResultArray, ProjectConfiguration } from '@nx/devkit';
import { childPath, diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { SETTINGS_FILE, Workspace, type Project } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { recordAbsentSecrets } from './absent-secrets';
import { normaliseOptions, type PluginOptions } from './options';
import { projectNames } from './project-names';
import { writeRecord } from './records';
import { describeRenderer } from './renderer';
import { targetsOf, type TargetContext } from './targets';

/** Kept in each project's metadata, for the steps that come after inference. */
export interface ManifestsMetadata {
  /** The roots of the projects that it uses. */
  readonly uses: readonly string[];
}

export const createNodes: CreateNodes<PluginOptions> = [
  // Other projects' files are listed only for the names that they take.
  '**/{Chart.yaml,nx-manifests.yaml,nx-manifests.yml,project.json,package.json}',
  (configFiles, givenOptions, { workspaceRoot, nxJsonConfiguration }): CreateNodesResultArray => {
    const options = normaliseOptions(givenOptions);
    const workspace = openWorkspace(workspaceRoot, configFiles);
    const plans = new Map(workspace.apps.map((app) => [app, workspace.plansOf(app)]));
    const allPlans = [...plans.values()].flat();
    const outputs = allPlans.map(({ outputDirectory }) => outputDirectory);
    recordAbsentSecrets(workspace, allPlans);
    writeRecord(workspace.root, 'outputs', outputs);
    const context = {
      workspace,
      options,
      plans,
      renderer: describeRenderer(workspace.root, nxJsonConfiguration),
    };
    const names = projectNames(workspace, configFiles, options.projectNamePrefix);
    return workspace.projects.map((project) => {
      const { directory } = project;
      const chartFile = childPath(directory, 'Chart.yaml');
      const configFile = workspace.files.isFile(chartFile) ? chartFile : childPath(directory, SETTINGS_FILE);
      return [
        configFile,
        { projects: { [directory]: configurationOf(project, names.get(directory), context) } },
      ];
    });
  },
];

/** Faulty workspace settings must stop Nx: with no targets inferred, CI would pass and render nothing. */
function openWorkspace(root: string, configFiles: readonly string[]): Workspace {
  try {
    const candidates = configFiles
      .filter((file) => !file.endsWith('.json'))
      .map((file) => posix.dirname(file));
    return new Workspace(root, { candidates });
  } catch (error) {
    const text = formatDiagnostic(diagnosticOf(error), 'nx-manifests');
    // Nx prints the stack of a plugin's error, which would bury the message.
    throw Object.assign(new Error(text), { stack: text });
  }
}

function configurationOf(
  project: Project,
  name: string | undefined,
  context: TargetContext,
): ProjectConfiguration {
  const { directory, kind, uses } = project;
  const isOursAlone =
    name !== undefined && !context.workspace.files.isFile(childPath(directory, 'package.json'));
  const targets = targetsOf(project, context);
  const nxManifests: ManifestsMetadata = { uses };
  return {
    root: directory,
    ...(name !== undefined && { name }),
    ...(isOursAlone && { projectType: kind === 'app' ? 'application' : 'library' }),
    targets,
    metadata: { technologies: ['helm'], targetGroups: { Manifests: Object.keys(targets) }, nxManifests },
  };
}
