import { childPath, DiagnosticError, joinPath } from '@nx-manifests/core';
import type { WorkspaceFiles } from '../files/workspace-files';
import { canGuessEnvironment, environmentNameFault } from '../settings/environment-settings';
import type { ValuesPattern } from '../settings/values-pattern';

/** A values pattern at one project: the workspace path, with `{env}` still open. */
export type ValuesPlace = string;

/** A pattern such as `{env}.yaml` matches these, yet they name no environment. */
const OWN_FILE = /^(Chart|requirements|nx-manifests|values|values\.schema)\.ya?ml$/;

export function placesForApp(
  patterns: readonly ValuesPattern[],
  directory: string,
  app: string,
): ValuesPlace[] {
  return patterns.map(({ base, path }) =>
    joinPath(base === 'project' ? directory : '.', path.replaceAll('{app}', app)),
  );
}

/** A library has only the files in its own folder; the other patterns speak of the app. */
export function placesForLibrary(patterns: readonly ValuesPattern[], directory: string): ValuesPlace[] {
  return patterns
    .filter(({ base, path }) => base === 'project' && !/\{app\}|(^|\/)\.\.\//.test(path))
    .map(({ path }) => joinPath(directory, path));
}

/** Every file that the places name along an environment's chain, lowest first, existing or not. */
export function pathsAlong(places: readonly ValuesPlace[], chain: readonly string[]): string[] {
  // A file for all environments keeps its rank: below the first one's files, or else among the last one's.
  const firstVarying = places.findIndex((place) => place.includes('{env}'));
  const paths = chain.flatMap((name, step) =>
    places
      .filter((place, rank) => place.includes('{env}') || rank < firstVarying || step === chain.length - 1)
      .map((place) => place.replaceAll('{env}', name)),
  );
  return [...new Set(paths)];
}

export function spellingsOf(path: string): string[] {
  if (path.endsWith('.yaml')) return [path, `${path.slice(0, -'yaml'.length)}yml`];
  return path.endsWith('.yml') ? [`${path.slice(0, -'yml'.length)}yaml`, path] : [path];
}

export function existingFiles(files: WorkspaceFiles, paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const found = spellingsOf(path).filter((spelling) => files.isFile(spelling));
    if (found.length < 2) return found;
    throw new DiagnosticError({
      code: 'two-spellings',
      message: `both ${found.join(' and ')} exist, and neither comes first`,
      notes: ['keep one of them'],
    });
  });
}

/** The environments for which a place has a file. */
export function environmentsAt(files: WorkspaceFiles, place: ValuesPlace): string[] {
  const [, directory = '', before = '', after = ''] =
    /^(?:(.*?)\/)??([^/]*?)\{env\}([^/]*)/.exec(place) ?? [];
  if (!place.includes('{env}')) return [];
  const endings = spellingsOf(after);
  const names = (files.list(directory || '.') ?? []).flatMap(({ name }) => {
    if (OWN_FILE.test(name)) return [];
    const ending = endings.find((candidate) => name.endsWith(candidate));
    return name.startsWith(before) && ending !== undefined
      ? name.slice(before.length, name.length - ending.length)
      : [];
  });
  // `values-example.yaml` is a sample, but a folder `env/example` is made for an environment.
  const isFolder = place.includes('/', place.indexOf('{env}'));
  return [...new Set(names)].filter(
    (name) =>
      (isFolder ? !environmentNameFault(name) : canGuessEnvironment(name)) &&
      spellingsOf(place.replaceAll('{env}', name)).some((file) => files.isFile(file)),
  );
}

/** A chart's defaults. Helm reads only `values.yaml`; a workspace also reads `values.yml`. */
export function baseValuesPath(directory: string): string {
  return childPath(directory, 'values.yaml');
}
