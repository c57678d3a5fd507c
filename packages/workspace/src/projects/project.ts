import { childPath, DiagnosticError, diagnosticOf, joinPath, type Diagnostic } from '@nx-manifests/core';
import { readChartMetadata, type ChartMetadata } from '@nx-manifests/helm';
import { basename, posix } from 'node:path';
import type { WorkspaceFiles } from '../files/workspace-files';
import { failUnknownEnvironment } from '../settings/environment-settings';
import { readProjectSettings, type ProjectSettings } from '../settings/project-settings';
import { SETTINGS_FILE } from '../settings/settings-node';
import { refuseMisnamedSettings, type WorkspaceSettings } from '../settings/workspace-settings';

/** What a project's own files say. */
export interface ProjectFolder {
  readonly directory: string;
  /** Its `name` setting, else the name in its `Chart.yaml`, else its folder's. Other projects may have the same. */
  readonly ownName: string;
  readonly settings: ProjectSettings;
  readonly metadata?: ChartMetadata;
  /** The chart that a chartless app renders. */
  readonly sharedChart?: string;
  /** Why it cannot be rendered. The rest of the workspace still can. */
  readonly fault?: Diagnostic;
}

export interface Project extends ProjectFolder {
  /** Unique in the workspace, and the name of its output folders. */
  readonly name: string;
  readonly kind: 'app' | 'library';
  /** The folders of the projects that it uses directly. */
  readonly uses: readonly string[];
}

export function readProjectFolder(
  files: WorkspaceFiles,
  workspace: WorkspaceSettings,
  directory: string,
): ProjectFolder {
  let fault: Diagnostic | undefined;
  function attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      fault ??= diagnosticOf(error);
      return undefined;
    }
  }

  const isChart = files.isFile(childPath(directory, 'Chart.yaml'));
  const metadata = isChart ? attempt(() => readChartMetadata(files, directory)) : undefined;
  attempt(() => refuseMisnamedSettings(files.list(directory) ?? [], directory));
  const settings =
    directory === '.' ? workspace.rootProject : (attempt(() => readProjectSettings(files, directory)) ?? {});
  const sharedChart = settings.chart && !isChart ? joinPath(directory, settings.chart.path) : undefined;
  attempt(() => checkChartChoice(files, { directory, settings, metadata, sharedChart }, isChart));
  attempt(() => checkListedEnvironments(settings, workspace));
  const folderName = directory === '.' ? basename(files.root) : posix.basename(directory);
  return {
    directory,
    ownName: settings.name ?? metadata?.name ?? folderName,
    settings,
    metadata,
    sharedChart,
    fault,
  };
}

function checkListedEnvironments(project: ProjectSettings, { environments }: WorkspaceSettings): void {
  for (const [name, node] of project.environments ?? []) {
    if (environments?.has(name) === false) failUnknownEnvironment(name, node, [...environments.keys()]);
  }
}

function checkChartChoice(
  files: WorkspaceFiles,
  { directory, settings, metadata, sharedChart }: Omit<ProjectFolder, 'ownName'>,
  isChart: boolean,
): void {
  const fail = (message: string, ...notes: string[]): never => {
    const location = settings.chart?.node.location ?? { file: childPath(directory, SETTINGS_FILE) };
    throw new DiagnosticError({ code: 'settings', message, location, notes });
  };
  if (isChart && settings.chart) fail("'chart' is for apps that have no Chart.yaml of their own");
  if (settings.render && metadata?.type === 'library') fail('a chart of type library cannot be rendered');
  if (sharedChart && !files.list(sharedChart)?.some(({ name }) => name === 'Chart.yaml')) {
    fail(`there is no Chart.yaml in ${sharedChart}`, "'chart' names a chart's folder, relative to the app");
  }
  if (!isChart && !sharedChart && !files.list(childPath(directory, 'layers'))) {
    fail('this project has nothing to render', "give it a Chart.yaml, a 'chart' setting or a layers folder");
  }
}
