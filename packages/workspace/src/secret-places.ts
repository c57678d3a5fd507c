import type { Plan } from './plan/plan';
import { pathsAlong, placesForApp, placesForLibrary, spellingsOf } from './plan/values-files';
import { isSecretValuesFile } from './render/secrets';
import type { Workspace } from './workspace';

/** The files that would give a plan secrets, were one of them to appear. */
export function possibleSecretFiles({ settings }: Workspace, { app, environment, sources }: Plan): string[] {
  const places = [
    ...placesForApp(settings.values, app.directory, app.name),
    ...sources.flatMap(({ directory }) => placesForLibrary(settings.values, directory)),
  ];
  return pathsAlong(places, environment.chain)
    .filter((file) => isSecretValuesFile(file, undefined))
    .flatMap(spellingsOf);
}
