import { isWithin } from '@nx-manifests/core';
import type { Project } from '../discovery/project';
import { escapeGlob } from '../files/globs';
import type { Environment } from '../settings/environment-settings';
import type { Workspace } from '../workspace';
import {
  environmentsAt,
  existingFiles,
  pathsAlong,
  placesForLibrary,
  spellingsOf,
  type ValuesPlace,
} from './values-files';

/** A folder that a render reads, as one environment sees it. */
export interface Source {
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

/** The folders that a project reads in place: parents before children, a shared one once, itself last. */
export function sourceDirectories(workspace: Workspace, project: Project): string[] {
  const seen = new Set<string>();
  const ordered: string[] = [];

  function visit(directory: string): void {
    if (seen.has(directory)) return;
    seen.add(directory);
    if (directory === project.directory && project.sharedChart) visit(project.sharedChart);
    for (const chart of [directory, ...workspace.survey(directory).vendoredCharts]) {
      workspace.links.linkedFrom(chart).forEach(visit);
    }
    ordered.push(directory);
  }

  visit(project.directory);
  return ordered;
}

export function sourceAt(workspace: Workspace, directory: string, environment: Environment): Source {
  const { files, settings } = workspace;
  const places = placesForLibrary(settings.values, directory);
  const others = (place: ValuesPlace): string[] =>
    [...(settings.environments?.keys() ?? environmentsAt(files, place))].filter(
      (name) => !environment.chain.includes(name),
    );
  const otherEnvironments = new Map(
    places.flatMap((place) => withheldAt(place, others(place))).map((withheld) => [withheld.glob, withheld]),
  );
  return {
    directory,
    valuesFiles: existingFiles(files, pathsAlong(places, environment.chain)),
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

/** An app that lies inside another source sees its own folder there, less its other environments. */
export function admitApp(source: Source, app: Source): Source {
  const others = source.withheld.filter(
    ({ owner, paths }) => owner !== 'another app' || !paths.some((path) => isWithin(app.directory, path)),
  );
  return others.length === source.withheld.length
    ? source
    : { ...source, withheld: [...others, ...app.withheld] };
}

export function withheldBy(source: Source, path: string): Withheld | undefined {
  return source.withheld.find(({ paths }) => paths.some((withheld) => isWithin(path, withheld)));
}

/** What is withheld from a folder includes what the sources that lie inside it withhold. */
export function withheldWithin(
  sources: readonly Source[],
  folder: string,
  path: string,
): Withheld | undefined {
  for (const source of sources) {
    const withheld = isWithin(source.directory, folder) && withheldBy(source, path);
    if (withheld) return withheld;
  }
  return undefined;
}
