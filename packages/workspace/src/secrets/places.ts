import type { Plan } from '../plan/plan';
import { pathsAlong, placesForApp, placesForLibrary, spellingsOf } from '../plan/values-files';
import type { Workspace } from '../workspace';
import { hasSecretName } from './files';

/** The files that would give a plan secrets, were one of them to appear. */
export function possibleSecretFiles({ settings }: Workspace, { app, environment, sources }: Plan): string[] {
  const patterns = settings.values.filter(({ path }) => hasSecretName(path));
  const places = [
    ...placesForApp(patterns, app.directory, app.name),
    ...sources.flatMap(({ directory }) => placesForLibrary(patterns, directory)),
  ];
  return pathsAlong(places, environment.chain).flatMap(spellingsOf);
}
