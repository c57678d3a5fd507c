import { childPath, diagnosticOf, joinPath, type Diagnostic } from '@nx-manifests/core';
import { readChartMetadata, type ChartMetadata } from '@nx-manifests/helm';
import { basename, posix } from 'node:path';
import type { WorkspaceFiles } from '../files/workspace-files';
import { failUnknownEnvironment } from '../settings/environment-settings';
import { readProjectSettings, type ProjectSettings } from '../settings/project-settings';
import { refuseMisnamedSettings, type WorkspaceSettings } from '../settings/workspace-settings';
import { checkSource } from './check-source';
import { isArchivePath } from './mirrored-charts';

/** What a project's own files say. */
export interface ProjectFolder {
  readonly directory: string;
  /** Its `name` setting, else the name in its `Chart.yaml`, else its folder's. Other projects may have the same. */
  readonly ownName: string;
  readonly settings: ProjectSettings;
  readonly metadata?: ChartMetadata;
  /** The folder of the chart that a chartless app renders. */
  readonly sharedChart?: string;
  /** The archive that it renders, in place of a folder. */
  readonly chartArchive?: string;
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
  const chart = settings.chart?.path && !isChart ? joinPath(directory, settings.chart.path) : undefined;
  const folderName = directory === '.' ? basename(files.root) : posix.basename(directory);
  const folder = {
    directory,
    ownName: settings.name ?? metadata?.name ?? folderName,
    settings,
    metadata,
    ...(chart && isArchivePath(files, chart) ? { chartArchive: chart } : { sharedChart: chart }),
  };
  attempt(() => checkSource(files, workspace, folder));
  attempt(() => checkListedEnvironments(settings, workspace));
  return { ...folder, fault };
}

function checkListedEnvironments(project: ProjectSettings, { environments }: WorkspaceSettings): void {
  for (const [name, { node }] of project.environments ?? []) {
    if (environments?.has(name) === false) failUnknownEnvironment(name, node, [...environments.keys()]);
  }
}
