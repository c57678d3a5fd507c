import { childPath, DiagnosticError } from '@nx-manifests/core';
import { isArchiveAddress } from '@nx-manifests/downloads';
import type { ChartMetadata } from '@nx-manifests/helm';
import type { WorkspaceFiles } from '../files/workspace-files';
import type { ProjectSettings } from '../settings/project-settings';
import { SETTINGS_FILE } from '../settings/settings-node';
import type { WorkspaceSettings } from '../settings/workspace-settings';
import { environmentsWithFolder, placeOfListed, refuseOutsideRepository } from './listed-paths';

interface CheckedProject {
  readonly directory: string;
  readonly ownName: string;
  readonly settings: ProjectSettings;
  readonly metadata?: ChartMetadata;
  readonly sharedChart?: string;
  readonly chartArchive?: string;
}

const SOURCE_KEYS = ['chart', 'kustomize', 'directory'] as const;

/** Throws unless a project has exactly one thing to render, and each of its settings can have an effect on it. */
export function checkSource(
  files: WorkspaceFiles,
  workspace: WorkspaceSettings,
  project: CheckedProject,
): void {
  checkChoice(files, project);
  checkVersions(project.settings);
  checkListedValues(files, project);
  checkManifests(files, workspace, project);
}

function checkChoice(
  files: WorkspaceFiles,
  { directory, settings, metadata, sharedChart, chartArchive }: CheckedProject,
): void {
  const [chosen, rival] = SOURCE_KEYS.filter((key) => settings.nodes?.[key]);
  const fail = (message: string, ...notes: string[]): never => {
    const location = (chosen && settings.nodes?.[chosen]?.location) ?? {
      file: childPath(directory, SETTINGS_FILE),
    };
    throw new DiagnosticError({ code: 'settings', message, location, notes });
  };
  const isChart = files.isFile(childPath(directory, 'Chart.yaml'));
  if (isChart && chosen) fail(`'${chosen}' is for apps that have no Chart.yaml of their own`);
  if (settings.chart?.path === '') fail("'chart' cannot be empty");
  if (rival) settings.nodes![rival]!.fail(`'${chosen}' and '${rival}' cannot both be set`);
  if (settings.render && metadata?.type === 'library') fail('a chart of type library cannot be rendered');
  if (sharedChart && !files.list(sharedChart)?.some(({ name }) => name === 'Chart.yaml')) {
    fail(`there is no Chart.yaml in ${sharedChart}`, "'chart' names a chart's folder, relative to the app");
  }
  if (chartArchive) {
    refuseOutsideRepository(files, chartArchive, settings.chart!.node);
    if (!files.isFile(chartArchive)) fail(`there is no archive ${chartArchive}`);
  }
  if (!isChart && !chosen && !files.list(childPath(directory, 'layers'))) {
    fail(
      'this project has nothing to render',
      "give it a Chart.yaml, a layers folder, or a 'chart', 'kustomize' or 'directory' setting",
    );
  }
}

function checkVersions({ chart, environments }: ProjectSettings): void {
  if (chart?.remote && !isArchiveAddress(chart.remote.repository)) return;
  for (const { nodes } of environments?.values() ?? []) {
    nodes.version?.fail("'version' is for a chart from a chart repository or a registry");
  }
}

function checkListedValues(files: WorkspaceFiles, { directory, ownName, settings }: CheckedProject): void {
  for (const { values = [] } of [settings, ...(settings.environments?.values() ?? [])]) {
    for (const listed of values)
      refuseOutsideRepository(files, placeOfListed(listed, directory, ownName), listed.node);
  }
}

function checkManifests(
  files: WorkspaceFiles,
  { environments }: WorkspaceSettings,
  { directory, ownName, settings }: CheckedProject,
): void {
  if (!settings.manifests) return;
  const { engine, node } = settings.manifests;
  const place = placeOfListed(settings.manifests, directory, ownName);
  refuseOutsideRepository(files, place, node);
  for (const key of ['engine', 'includeCrds'] as const) {
    settings.nodes?.[key]?.fail(`'${key}' is for charts, and has no effect with '${engine}'`);
  }
  if (!files.list(childPath(directory, 'layers'))) {
    for (const { nodes } of [settings, ...(settings.environments?.values() ?? [])]) {
      for (const key of ['values', 'set', 'releaseName'] as const) {
        nodes?.[key]?.fail(`'${key}' has no effect with '${engine}'`, [
          'only layers could read it, and the app has none',
        ]);
      }
    }
  }
  if (!place.includes('{env}')) return;
  if (!environmentsWithFolder(files, place).some((name) => environments?.has(name) ?? true))
    node.fail(`there is no ${place} for any environment`);
}
