import { childPath, isWithin, leadsOutside, unlessFaulty } from '@nx-manifests/core';
import {
  anyNameBut,
  escapeGlob,
  globIn,
  placesForApp,
  placesForLibrary,
  SETTINGS_FILE,
  spellingsOf,
  type Project,
  type Workspace,
} from '@nx-manifests/workspace';
import { manifestsPlace, ownValuesPaths } from './environments';

/** The files that give an app an environment, or take one from it. */
export function environmentGlobs(workspace: Workspace, app: Project): string[] {
  const withValues = [...(workspace.settings.environments?.values() ?? [])]
    .flatMap(({ appsWithValuesFor = [] }) => appsWithValuesFor)
    .flatMap((name) => ownValuesPaths(workspace, app, name))
    .filter((path) => !leadsOutside(path))
    .map(escapeGlob);
  const place = manifestsPlace(app);
  if (!place) return [...new Set([...withValues, ...guessingGlobs(workspace, app)])];
  const folders = place.split('{env}').map(escapeGlob).join('*');
  return [...new Set(withValues), ...(leadsOutside(place) ? [] : [folders, `${folders}/**/*`])];
}

/** The files from whose names an app's environments are guessed, where no settings list them. */
function guessingGlobs({ files, settings }: Workspace, app: Project): string[] {
  if (settings.environments || app.settings.environments) return [];
  const folders = [app.directory, app.sharedChart ?? []].flat().filter((path) => !leadsOutside(path));
  const places = [
    ...placesForApp(settings.values, app.directory, app.name),
    ...(app.sharedChart ? placesForLibrary(settings.values, app.sharedChart) : []),
  ];
  const outsideFolders = places
    .filter((place) => place.includes('{env}') && !leadsOutside(place))
    .filter((place) => !folders.some((folder) => isWithin(place, folder)))
    .flatMap(spellingsOf);
  return [
    ...outsideFolders.map((place) => place.split('{env}').map(escapeGlob).join('*')),
    ...folders
      .filter((folder) => unlessFaulty(() => files.entry(childPath(folder, 'layers'))))
      .map((folder) => globIn(folder, `layers/${anyNameBut('lib')}/**/*`)),
  ];
}

/** The files of the projects whose claim to an app's name has left it with another. */
export function namesakeGlobs({ projects }: Workspace, app: Project): string[] {
  if (app.name === app.ownName) return [];
  return projects
    .filter((other) => other !== app && other.ownName.toLowerCase() === app.ownName.toLowerCase())
    .map(({ directory }) => globIn(directory, `{Chart.yaml,${SETTINGS_FILE}}`));
}
