import { childPath, isWithin, type Diagnostic } from '@nx-manifests/core';
import {
  chartOf,
  pathsAlong,
  placeOfListed,
  placeOfRemote,
  placesForApp,
  SETTINGS_FILE,
  type ChartSource,
  type Environment,
  type Project,
  type Release,
  type ReleaseSource,
  type ValuesEntry,
  type Workspace,
} from '@nx-manifests/workspace';
import { environmentsIfKnown, environmentsOf } from './environments';
import { setEntryOf } from './set-entries';

/** What lies in an app's own folder and is no manifest. */
const OWN_FILES = `{${SETTINGS_FILE},project.json,package.json,values.*,values-*}`;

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

function releaseOf(workspace: Workspace, app: Project, environment: Environment): Release {
  const { name, ownName, directory, settings, metadata } = app;
  const fill = (text: string): string =>
    text.replaceAll('{app}', ownName).replaceAll('{env}', environment.name);
  const entries = environment.chain.flatMap((step) => settings.environments?.get(step) ?? []);
  const levels = [settings, ...entries];
  const chosen = (key: 'namespace' | 'releaseName'): string | undefined =>
    levels.findLast((level) => level[key] !== undefined)?.[key];
  const namespace = fill(chosen('namespace') ?? environment.namespace ?? 'default');
  const setValues = [environment, ...levels].flatMap(({ set = [] }) => set);
  const warnings = setValues.flatMap((value) => value.warnings);
  const remote = settings.chart?.remote;
  const version = entries.findLast((entry) => entry.version)?.version ?? remote?.version;
  const chart: ChartSource = {
    engine: settings.engine ?? 'builtin',
    ...chartOf(app),
    ...(remote && version && !metadata && placeOfRemote(workspace, { ...remote, version })),
    releaseName: fill(chosen('releaseName') ?? '{app}'),
    namespace,
    kubeVersion: environment.kubeVersion,
    apiVersions: environment.apiVersions,
    values: [
      ...pathsAlong(placesForApp(workspace.settings.values, directory, name), environment.chain).map(
        (path): ValuesEntry => ({ kind: 'pattern', path }),
      ),
      ...levels
        .flatMap(({ values = [] }) => values)
        .map((listed): ValuesEntry => ({
          kind: 'file',
          path: placeOfListed(listed, directory, name).replaceAll('{env}', environment.name),
          isOptional: listed.isOptional,
          origin: { location: listed.node.location },
        })),
      ...setValues.map((value) => setEntryOf(value, fill)),
    ],
    environmentChain: environment.chain,
  };
  return {
    name,
    environment: environment.name,
    isEnvironmentGuessed: environment.isGuessed,
    directory,
    declaredAt: { file: childPath(directory, metadata ? 'Chart.yaml' : SETTINGS_FILE) },
    namespace,
    // Over plain manifests, the chart source has no chart. It carries the app's layers and their values.
    sources: [...manifestsOf(app, environment), chart],
    inclusions: { ...workspace.settings.inclusions, ...settings.inclusions },
    warningLevels: settings.warnings,
    ...(warnings.length > 0 && { warnings }),
    fault: app.fault ?? (remote && !version ? missingVersion(app, environment) : undefined),
  };
}

function manifestsOf(
  { settings: { manifests }, directory, ownName, fault }: Project,
  { name }: Environment,
): ReleaseSource[] {
  // The path of a faulty app may be one that was refused.
  if (!manifests || fault) return [];
  const folder = placeOfListed(manifests, directory, ownName).replaceAll('{env}', name);
  if (manifests.engine === 'kustomize') return [{ engine: 'kustomize', directory: folder }];
  // The folders in and around an app's own hold its layers and values.
  const scope = isWithin(directory, folder) ? { exclude: OWN_FILES } : { recurse: true };
  return [{ engine: 'directory', directory: folder, ...scope }];
}

function missingVersion({ settings }: Project, { name }: Environment): Diagnostic {
  return {
    code: 'settings',
    message: `the chart has no version for the environment '${name}'`,
    location: settings.chart?.node.location,
    notes: ["give 'chart' a version, or set 'version' for each entry of 'environments'"],
  };
}
