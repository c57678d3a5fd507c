import { childPath, unlessFaulty } from '@nx-manifests/core';
import { layerEnvironments } from '@nx-manifests/layers';
import {
  environmentNameFault,
  environmentsAt,
  environmentsWithFolder,
  pathsAlong,
  placeOfListed,
  spellingsOf,
  type ValuesPattern,
  placesForApp,
  placesForLibrary,
  type Environment,
  type Project,
  type Workspace,
} from '@nx-manifests/workspace';

const DEFAULT_ENVIRONMENT: Environment = { name: 'default', chain: ['default'] };

/** A broken app has at least one, so that a render reports its fault. */
export function environmentsOf(
  workspace: Workspace,
  app: Project,
  found = environmentsIfKnown(workspace, app),
): Environment[] {
  if (found && (found.length > 0 || !app.fault)) return found;
  return [...(workspace.settings.environments?.values() ?? [DEFAULT_ENVIRONMENT])];
}

/** `undefined` where the folders that would tell cannot be read. */
export function environmentsIfKnown(workspace: Workspace, app: Project): Environment[] | undefined {
  const declared = workspace.settings.environments;
  const listed = app.settings.environments;
  const place = manifestsPlace(app);
  // An environment that the app lists stays, so that its render reports the missing folder.
  const withFolder = place && !listed ? environmentsWithFolder(workspace.files, place) : undefined;
  if (declared) {
    return unlessFaulty(() =>
      [...declared.values()].filter(
        ({ name, hasApp, appsWithValuesFor }) =>
          (listed?.has(name) ?? withFolder?.includes(name) ?? true) &&
          (hasApp?.(app.name) ?? true) &&
          (appsWithValuesFor?.some((each) => hasValuesFor(workspace, app, each)) ?? true),
      ),
    );
  }
  if (withFolder) return withFolder.map((name) => ({ name, chain: [name] }));
  const names = listed ? [...listed.keys()] : unlessFaulty(() => environmentsWithFiles(workspace, app));
  if (!listed && names?.length === 0) return [DEFAULT_ENVIRONMENT];
  return names?.map((name) => ({ name, chain: [name], isGuessed: !listed }));
}

/** Where `kustomize` or `directory` names a folder for each environment. */
export function manifestsPlace({ settings, directory, ownName }: Project): string | undefined {
  const place = settings.manifests && placeOfListed(settings.manifests, directory, ownName);
  return place?.includes('{env}') ? place : undefined;
}

/** The values files that are for this app and this environment. One that all apps share says nothing about an app. */
export function ownValuesPaths({ settings }: Workspace, app: Project, environment: string): string[] {
  const isOwn = ({ base, path }: ValuesPattern): boolean =>
    path.includes('{env}') && (path.includes('{app}') || (base === 'project' && !path.startsWith('../')));
  const patterns = [
    ...settings.values.filter(isOwn),
    ...(app.settings.values ?? []).filter(({ path }) => path.includes('{env}')),
    ...(app.settings.environments?.get(environment)?.values ?? []),
  ];
  return pathsAlong(placesForApp(patterns, app.directory, app.name), [environment]).flatMap(spellingsOf);
}

function hasValuesFor(workspace: Workspace, app: Project, environment: string): boolean {
  const { files } = workspace;
  const place = manifestsPlace(app);
  if (place && environmentsWithFolder(files, place).includes(environment)) return true;
  return ownValuesPaths(workspace, app, environment).some((path) => files.isFile(path));
}

/** A library's files add none: otherwise one new file there would move every app's output. */
function environmentsWithFiles({ files, settings, layerFiles }: Workspace, app: Project): string[] {
  const ownFolders = app.sharedChart ? [app.sharedChart, app.directory] : [app.directory];
  const places = [
    ...placesForApp(settings.values, app.directory, app.name),
    ...(app.sharedChart ? placesForLibrary(settings.values, app.sharedChart) : []),
  ];
  // `values-common.yaml` names no environment if the app lists it for all of them.
  const listed = placesForApp(app.settings.values ?? [], app.directory, app.name).flatMap(spellingsOf);
  const names = [
    ...places.flatMap((place) =>
      environmentsAt(files, place).filter((name) => !listed.includes(place.replaceAll('{env}', name))),
    ),
    ...ownFolders.flatMap((folder) => layerEnvironments(layerFiles, childPath(folder, 'layers'))),
  ];
  return [...new Set(names)].filter((name) => !environmentNameFault(name)).sort();
}
