import { childPath } from '@nx-manifests/core';
import {
  chartOf,
  pathsAlong,
  placesForApp,
  SETTINGS_FILE,
  type ChartSource,
  type Environment,
  type Project,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { environmentsIfKnown, environmentsOf } from './environments';

/** Each app's folder is a release in each of its environments. */
export function readProjectFolders(workspace: Workspace): { releases: Release[]; isComplete: boolean } {
  const { apps, projects, settings } = workspace;
  const known = apps.map((app) => environmentsIfKnown(workspace, app));
  return {
    releases: apps.flatMap((app, index) =>
      environmentsOf(workspace, app, known[index]).map((environment) =>
        releaseOf(workspace, app, environment),
      ),
    ),
    isComplete:
      known.every(Boolean) && !(settings.releases.length > 0 ? apps : projects).some(({ fault }) => fault),
  };
}

function releaseOf({ settings: shared }: Workspace, app: Project, environment: Environment): Release {
  const { name, ownName, directory, settings, metadata, fault } = app;
  const fill = (text: string): string =>
    text.replaceAll('{app}', ownName).replaceAll('{env}', environment.name);
  const namespace = fill(settings.namespace ?? environment.namespace ?? 'default');
  const source: ChartSource = {
    engine: settings.engine ?? 'builtin',
    ...chartOf(app),
    releaseName: fill(settings.releaseName ?? '{app}'),
    namespace,
    kubeVersion: environment.kubeVersion,
    apiVersions: environment.apiVersions,
    values: pathsAlong(placesForApp(shared.values, directory, name), environment.chain).map((path) => ({
      kind: 'pattern',
      path,
    })),
    environmentChain: environment.chain,
  };
  return {
    name,
    environment: environment.name,
    isEnvironmentGuessed: environment.isGuessed,
    directory,
    declaredAt: { file: childPath(directory, metadata ? 'Chart.yaml' : SETTINGS_FILE) },
    namespace,
    sources: [source],
    inclusions: { ...shared.inclusions, ...settings.inclusions },
    warningLevels: settings.warnings,
    fault,
  };
}
