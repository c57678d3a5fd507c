import { remembered } from '@nx-manifests/helm';
import type { LayerPlan } from '@nx-manifests/layers';
import { TOOL_FOLDERS } from '../discovery/find-projects';
import type { Project } from '../discovery/project';
import { unlessFaulty } from '../error';
import { anyNameBut, escapeGlob, globIn, globMatcher } from '../files/globs';
import { childPath, isOutsideWorkspace, isWithin } from '../files/paths';
import { SETTINGS_FILE } from '../settings/settings-node';
import type { Workspace } from '../workspace';
import { withheldBy, type Source } from './sources';
import type { SymbolicLink } from './survey';
import { placesForApp, placesForLibrary, spellingsOf } from './values-files';

const BELOW_ALL_BUT_LAYERS = `${anyNameBut('layers')}/**/*`;

/** Every file that can change a render, present or not, as globs from the workspace's root. */
export interface PlanInputs {
  readonly include: readonly string[];
  /** As in Nx, an exclusion beats every inclusion. */
  readonly exclude: readonly string[];
  /** Each symbolic link on the way, with its target: globs do not notice where one points. */
  readonly links: readonly string[];
  /** What the render reads where no glob can reach: beyond the workspace, or in `node_modules`. */
  readonly outside: readonly string[];
}

export interface ReadPlaces {
  readonly sources: readonly Source[];
  /** Values files, present or not. */
  readonly valuesPaths: readonly string[];
  /** Absent where any layer file may count. */
  readonly layers?: LayerPlan;
}

export function inputsOf(workspace: Workspace, { sources, valuesPaths, layers }: ReadPlaces): PlanInputs {
  const { files, settings } = workspace;
  const directories = sources.map(({ directory }) => directory);
  const singleFiles = [
    SETTINGS_FILE,
    ...valuesPaths.flatMap(spellingsOf),
    ...directories
      .flatMap((directory) => workspace.links.candidatesFor(directory))
      .map((chart) => childPath(chart, 'Chart.yaml')),
  ];
  const links = [
    ...linksTo(workspace, directories, true),
    ...linksTo(workspace, singleFiles, false),
    ...sources.flatMap((source) =>
      workspace.survey(source.directory).links.filter(({ path }) => !withheldBy(source, path)),
    ),
  ];
  const isInSource = (path: string): boolean =>
    directories.some(
      (directory) => isWithin(path, directory) && !isWithin(path, childPath(directory, 'layers')),
    );
  const include = [
    ...singleFiles.filter((path) => !isOutsideWorkspace(path) && !isInSource(path)).map(escapeGlob),
    ...directories
      .filter((directory) => !isOutsideWorkspace(directory))
      .flatMap((directory) =>
        folderGlobs(directory, layers && files.entry(childPath(directory, 'layers')) && layers),
      ),
    ...links.flatMap((link) => targetGlobs(workspace, link)),
  ];

  const needed = [...singleFiles, ...directories, ...links.map(({ target }) => target)];
  const isNeeded = (path: string): boolean =>
    needed.some((other) => isWithin(other, path)) || links.some(({ target }) => isWithin(path, target));
  const exclude = sources
    .filter(({ directory }) => !isOutsideWorkspace(directory))
    .flatMap(({ withheld }) => withheld.filter(({ paths }) => !paths.some(isNeeded)).map(({ glob }) => glob));
  if (directories.includes('.')) exclude.push(globIn(settings.output, '**/*'));

  return {
    include: [...new Set(include)],
    exclude: [...new Set(exclude)],
    links: [...new Set(links.map(({ path, target }) => `${path} -> ${target}`))],
    outside: [...directories, ...valuesPaths, ...links.map(({ target }) => target)].filter(isUnhashed),
  };
}

export function inputMatcher({ include, exclude }: PlanInputs): (path: string) => boolean {
  const isIncluded = globMatcher(include);
  const isExcluded = globMatcher(exclude);
  return (path) => isIncluded(path) && !isExcluded(path);
}

/** The files that give an app an environment, or take one from it, where no settings list them. */
export function environmentGlobs({ files, settings }: Workspace, app: Project): string[] {
  if (settings.environments || app.settings.environments) return [];
  const folders = [app.directory, app.sharedChart ?? []].flat().filter((path) => !isOutsideWorkspace(path));
  const places = [
    ...placesForApp(settings.values, app.directory, app.name),
    ...(app.sharedChart ? placesForLibrary(settings.values, app.sharedChart) : []),
  ];
  const outsideFolders = places
    .filter((place) => place.includes('{env}') && !isOutsideWorkspace(place))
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

function isUnhashed(path: string): boolean {
  return isOutsideWorkspace(path) || path.split('/').some((name) => TOOL_FOLDERS.has(name));
}

/** A target that is missing may come to be a file or a folder. */
function targetGlobs({ files }: Workspace, { target, isDirectory }: SymbolicLink): string[] {
  if (isDirectory) return [globIn(target, '**/*')];
  return [escapeGlob(target), ...(unlessFaulty(() => files.isFile(target)) ? [] : [globIn(target, '**/*')])];
}

function folderGlobs(directory: string, layers: LayerPlan | undefined): string[] {
  if (!layers) return [globIn(directory, '**/*')];
  // Nx spends time on every glob, so the spellings of one name share theirs.
  const extensions = new Map<string, string[]>();
  for (const input of layers.inputs) {
    if (!isWithin(input.directory, childPath(directory, 'layers'))) continue;
    const dot = input.pattern.lastIndexOf('.');
    const stem = input.pattern.slice(0, dot).split('*').map(escapeGlob).join('*');
    remembered(extensions, globIn(input.directory, stem), () => []).push(input.pattern.slice(dot + 1));
  }
  const layerGlobs = [...extensions].map(([stem, spellings]) => `${stem}.{${spellings.join(',')}}`);
  return [globIn(directory, '*'), globIn(directory, BELOW_ALL_BUT_LAYERS), ...layerGlobs];
}

/** Those of `paths` that are reached through a link. */
function linksTo({ files }: Workspace, paths: readonly string[], isDirectory: boolean): SymbolicLink[] {
  return paths
    .map((path) => ({ path, target: unlessFaulty(() => files.realPath(path)) ?? path, isDirectory }))
    .filter(({ path, target }) => target !== path && !isOutsideWorkspace(target));
}
