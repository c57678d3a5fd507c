import { childPath, unlessFaulty } from '@nx-manifests/core';
import { layerEnvironments } from '@nx-manifests/layers';
import {
  canGuessEnvironment,
  environmentsAt,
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
  if (declared) {
    return [...declared.values()].filter(
      ({ name, hasApp }) => (listed?.has(name) ?? true) && (hasApp?.(app.name) ?? true),
    );
  }
  const names = listed ? [...listed.keys()] : unlessFaulty(() => environmentsWithFiles(workspace, app));
  if (!listed && names?.length === 0) return [DEFAULT_ENVIRONMENT];
  return names?.map((name) => ({ name, chain: [name], isGuessed: !listed }));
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
  return [...new Set(names)].filter(canGuessEnvironment).sort();
}
