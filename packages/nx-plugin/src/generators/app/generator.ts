import type { Tree } from '@nx/devkit';
import { SETTINGS_FILE, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { dependenciesFor, findStarter, placeForStarter, STARTER_ANNOTATION } from '../shared/libraries';
import { planProject, writeNewFiles, type Files, type NewProject } from '../shared/new-project';
import { findChart, openWorkspace } from '../shared/workspace';
import { chartFile, nameSetting, relativePath, scalar, schemaComment } from '../shared/yaml-text';
import { layerFiles, templateFiles, valuesFiles } from './files';
import { placeOfApp, type HostOptions } from './host-project';
import { isRemoteChart, remoteChartFiles, type RemoteOptions } from './remote-chart';

export interface AppOptions extends HostOptions, RemoteOptions {
  readonly style?: 'templates' | 'layers' | 'chartless';
  readonly library?: string;
}

const GENERIC_CHART = 'generic-app';

export function appGenerator(tree: Tree, options: AppOptions): void {
  const style = styleOf(options);
  const workspace = openWorkspace(tree);
  const app = planProject(tree, workspace, placeOfApp(tree, options));
  if (isRemoteChart(options)) return writeNewFiles(tree, app.directory, remoteChartFiles(app, options));
  const files: Files =
    style === 'chartless'
      ? { [SETTINGS_FILE]: settingsFile(app, sharedChartFor(tree, workspace, app, options.chart)) }
      : {
          'Chart.yaml': chartFile(app, dependenciesFor(tree, workspace, app, options.library)),
          ...(style === 'layers' ? layerFiles(app.name) : templateFiles(app.name)),
        };
  writeNewFiles(tree, app.directory, { ...files, ...valuesFiles(app, style === 'chartless') });
}

function styleOf({
  style,
  library,
  chart,
  name,
  repository,
  chartVersion,
}: AppOptions): NonNullable<AppOptions['style']> {
  const chosen = style ?? ((chart ?? repository) === undefined ? 'templates' : 'chartless');
  if (chosen !== 'chartless' && repository !== undefined)
    throw new Error('--repository is for --style=chartless');
  if (chartVersion !== undefined && !isRemoteChart({ chart, repository }))
    throw new Error('--chartVersion needs --repository');
  if (chosen !== 'chartless' && chart !== undefined) throw new Error('--chart is for --style=chartless');
  if (chosen === 'chartless' && library !== undefined) {
    throw new Error("a chartless app has its chart's libraries, so it takes --chart and not --library");
  }
  if (chosen === 'chartless' && name !== undefined) {
    throw new Error('a chartless app is named after its folder, so it takes no --name');
  }
  return chosen;
}

function settingsFile(app: NewProject, chart: string): string {
  const { directory } = app;
  return `${schemaComment(directory, 'nx-manifests')}${nameSetting(app)}# This app has only values. It shares this chart with others:
chart: ${scalar(relativePath(directory, chart))}
`;
}

function sharedChartFor(tree: Tree, workspace: Workspace, app: NewProject, chosen?: string): string {
  if (chosen === undefined) {
    return findStarter(workspace, GENERIC_CHART)?.directory ?? addGenericChart(tree, workspace, app);
  }
  const chart = findChart(tree, workspace, 'chart', chosen);
  if (chart.metadata?.type === 'library') {
    throw new Error(`--chart: '${chosen}' is of type library, so it renders nothing`);
  }
  return chart.directory;
}

function addGenericChart(tree: Tree, workspace: Workspace, app: NewProject): string {
  const directory = placeForStarter(tree, GENERIC_CHART, app);
  const chart = { directory, name: posix.basename(directory) };
  const fields = `description: The chart of every app that needs only values of its own.
annotations:
  ${STARTER_ANNOTATION}: ${GENERIC_CHART}
`;
  writeNewFiles(tree, directory, {
    'Chart.yaml': chartFile(chart, dependenciesFor(tree, workspace, app), fields),
    [SETTINGS_FILE]: `${schemaComment(directory, 'nx-manifests')}# Never an app itself, even when no app uses it.\nrender: false\n`,
    ...templateFiles(chart.name),
  });
  return directory;
}
