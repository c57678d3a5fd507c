import { layerEnvironments } from '@nx-manifests/layers';
import type { Project } from '../discovery/project';
import { childPath } from '../files/paths';
import {
  environmentNameFault,
  failUnknownEnvironment,
  type Environment,
} from '../settings/environment-settings';
import type { Workspace } from '../workspace';
import { environmentsAt, placesForApp, placesForLibrary } from './values-files';

export function environmentsOf(workspace: Workspace, app: Project): Environment[] {
  const declared = workspace.settings.environments;
  const listed = app.settings.environments;
  if (declared) {
    return [...declared.values()].filter(
      ({ name, hasApp }) => (listed?.has(name) ?? true) && (hasApp?.(app.name) ?? true),
    );
  }
  const names = listed ? [...listed.keys()] : environmentsWithFiles(workspace, app);
  return (names.length > 0 || listed ? names : ['default']).map((name) => ({ name, chain: [name] }));
}

export function checkListedEnvironments({ settings }: Workspace, app: Project): void {
  for (const [name, node] of app.settings.environments ?? []) {
    if (settings.environments?.has(name) === false)
      failUnknownEnvironment(name, node, [...settings.environments.keys()]);
  }
}

/** A library's files add none: otherwise one new file there would move every app's output. */
function environmentsWithFiles({ files, settings, layerFiles }: Workspace, app: Project): string[] {
  const ownFolders = app.sharedChart ? [app.sharedChart, app.directory] : [app.directory];
  const places = [
    ...placesForApp(settings.values, app.directory, app.name),
    ...(app.sharedChart ? placesForLibrary(settings.values, app.sharedChart) : []),
  ];
  const names = [
    ...places.flatMap((place) => environmentsAt(files, place)),
    ...ownFolders.flatMap((folder) => layerEnvironments(layerFiles, childPath(folder, 'layers'))),
  ];
  return [...new Set(names)].filter((name) => !environmentNameFault(name)).sort();
}
