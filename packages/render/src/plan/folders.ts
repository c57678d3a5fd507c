import { isWithin, remembered } from '@nx-manifests/core';
import {
  environmentsAt,
  escapeGlob,
  existingFiles,
  pathsAlong,
  placesForLibrary,
  spellingsOf,
  type ValuesPlace,
  type Workspace,
} from '@nx-manifests/workspace';

/** A folder that a render reads, as one environment sees it. */
export interface Folder {
  readonly directory: string;
  /** Its files for this environment, lowest first. */
  readonly valuesFiles: readonly string[];
  /** What belongs to other environments or other apps, existing or not. */
  readonly withheld: readonly Withheld[];
}

export interface Withheld {
  /** Files, or folders with all that they hold. */
  readonly paths: readonly string[];
  /** The same, as one glob. */
  readonly glob: string;
  readonly owner: 'another environment' | 'another app';
}

/** A folder, and which of its files can reach the render. */
export interface FolderView {
  readonly folder: Folder;
  /** Absent where all of them can. Layers are not listed here. */
  readonly only?: FileChoice;
  /** What `.helmignore` leaves out of those. */
  readonly ignored?: readonly { readonly path: string; readonly isDirectory: boolean }[];
}

export interface FileChoice {
  /** From the folder. */
  readonly globs: readonly string[];
  /** A quick test. If it holds for a path within the folder, one of the globs matches. */
  has(name: string): boolean;
}

const foldersByKey = (): Map<string, Folder> => new Map();

/** `chain`: the environments whose files count. Apps that use one library share its entry. */
export function folderAt(workspace: Workspace, directory: string, chain: readonly string[]): Folder {
  return remembered(workspace.derived(foldersByKey), `${chain.join()}/${directory}`, () =>
    readFolder(workspace, directory, chain),
  );
}

/** A folder of which nothing is known, so that all in it counts as an input. */
export function wholeFolder(directory: string): Folder {
  return { directory, valuesFiles: [], withheld: [] };
}

/** Like `folderAt`, but not kept. For an app's own folder, which no other release sees with the same chain. */
export function readFolder(workspace: Workspace, directory: string, chain: readonly string[]): Folder {
  const { files, settings } = workspace;
  const places = placesForLibrary(settings.values, directory);
  const others = (place: ValuesPlace): string[] =>
    [...(settings.environments?.keys() ?? environmentsAt(files, place))].filter(
      (name) => !chain.includes(name),
    );
  const otherEnvironments = new Map(
    places.flatMap((place) => withheldAt(place, others(place))).map((withheld) => [withheld.glob, withheld]),
  );
  return {
    directory,
    valuesFiles: existingFiles(files, pathsAlong(places, chain)),
    withheld: [...otherEnvironments.values(), ...nestedApps(workspace, directory)],
  };
}

/** Where `{env}` names a folder, the whole folder is that environment's. */
function withheldAt(place: ValuesPlace, names: readonly string[]): Withheld[] {
  if (names.length === 0 || !place.includes('{env}')) return [];
  const folder = /^.*?\{env\}[^/]*(?=\/)/.exec(place)?.[0];
  const owned = folder ?? place;
  const choice = names.length === 1 ? names[0] : `{${names.join(',')}}`;
  const glob = owned.split('{env}').map(escapeGlob).join(choice);
  return [
    {
      paths: pathsAlong([owned], names).flatMap((path) => (folder ? path : spellingsOf(path))),
      glob: folder ? `${glob}/**/*` : glob.replace(/\.ya?ml$/, '.{yaml,yml}'),
      owner: 'another environment',
    },
  ];
}

/** Chartless apps may lie inside the chart that they share. Each one's files reach only its own render. */
function nestedApps(workspace: Workspace, directory: string): Withheld[] {
  return workspace
    .survey(directory)
    .chartlessFolders.filter((folder) => workspace.projectAt(folder))
    .map((folder) => ({ paths: [folder], glob: `${escapeGlob(folder)}/**/*`, owner: 'another app' }));
}

/** An app that lies inside another folder sees its own folder there, less its other environments. */
export function admitApp(folder: Folder, app: Folder): Folder {
  const others = folder.withheld.filter(
    ({ owner, paths }) => owner !== 'another app' || !paths.some((path) => isWithin(app.directory, path)),
  );
  return others.length === folder.withheld.length
    ? folder
    : { ...folder, withheld: [...others, ...app.withheld] };
}

export function withheldBy(folder: Folder, path: string): Withheld | undefined {
  return folder.withheld.find(({ paths }) => paths.some((withheld) => isWithin(path, withheld)));
}

/** What is withheld from a folder includes what the folders that lie inside it withhold. */
export function withheldWithin(
  folders: readonly Folder[],
  directory: string,
  path: string,
): Withheld | undefined {
  for (const folder of folders) {
    const withheld = isWithin(folder.directory, directory) && withheldBy(folder, path);
    if (withheld) return withheld;
  }
  return undefined;
}
