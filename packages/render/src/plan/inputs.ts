import { childPath, isWithin, leadsOutside, remembered, unlessFaulty } from '@nx-manifests/core';
import type { LayerPlan } from '@nx-manifests/layers';
import {
  anyNameBut,
  escapeGlob,
  globIn,
  globMatcher,
  SETTINGS_FILE,
  spellingsOf,
  TOOL_FOLDERS,
  type SymbolicLink,
  type Workspace,
} from '@nx-manifests/workspace';
import { withheldBy, type Folder } from './folders';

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
  /** Libraries before the charts that use them. */
  readonly folders: readonly Folder[];
  /** Values files, present or not. */
  readonly valuesPaths: readonly string[];
  /** Other files by their exact path, present or not. Those that `globs` found are among them. */
  readonly files?: readonly string[];
  /** Where files that are yet to come would be read too. */
  readonly globs?: readonly FolderGlob[];
  /** Absent where any layer file may count. */
  readonly layers?: LayerPlan;
}

export interface FolderGlob {
  readonly directory: string;
  readonly pattern: string;
}

export function inputsOf(workspace: Workspace, places: ReadPlaces): PlanInputs {
  const { folders, valuesPaths, layers, files: exactFiles = [], globs = [] } = places;
  const { files, settings } = workspace;
  const directories = folders.map(({ directory }) => directory);
  const searched = globs.map(({ directory }) => directory);
  const patterns = globs
    .filter(({ directory }) => !leadsOutside(directory))
    .map(({ directory, pattern }) => globIn(directory, pattern));
  const isFound = globMatcher(patterns);
  const singleFiles = [
    SETTINGS_FILE,
    ...exactFiles,
    ...valuesPaths.flatMap(spellingsOf),
    ...directories
      .flatMap((directory) => workspace.links.candidatesFor(directory))
      .map((chart) => childPath(chart, 'Chart.yaml')),
  ];
  const links = [
    ...linksTo(workspace, [...directories, ...searched], true),
    ...linksTo(workspace, singleFiles, false),
    ...folders.flatMap((folder) =>
      workspace.survey(folder.directory).links.filter(({ path }) => !withheldBy(folder, path)),
    ),
  ];
  const isInFolder = (path: string): boolean =>
    directories.some(
      (directory) => isWithin(path, directory) && !isWithin(path, childPath(directory, 'layers')),
    );
  const include = [
    ...singleFiles
      .filter((path) => !leadsOutside(path) && !isInFolder(path) && !isFound(path))
      .map(escapeGlob),
    ...patterns,
    ...directories
      .filter((directory) => !leadsOutside(directory))
      .flatMap((directory) =>
        folderGlobs(directory, layers && files.entry(childPath(directory, 'layers')) && layers),
      ),
    ...links.flatMap((link) => targetGlobs(workspace, link)),
  ];

  const needed = [...singleFiles, ...directories, ...searched, ...links.map(({ target }) => target)];
  const isNeeded = (path: string): boolean =>
    needed.some((other) => isWithin(other, path)) ||
    links.some(({ target }) => isWithin(path, target)) ||
    searched.some((directory) => isWithin(path, directory));
  const exclude = folders
    .filter(({ directory }) => !leadsOutside(directory))
    .flatMap(({ withheld }) => withheld.filter(({ paths }) => !paths.some(isNeeded)).map(({ glob }) => glob));
  if (directories.includes('.') || searched.some((directory) => isWithin(settings.output, directory)))
    exclude.push(globIn(settings.output, '**/*'));

  return {
    include: [...new Set(include)],
    exclude: [...new Set(exclude)],
    links: [...new Set(links.map(({ path, target }) => `${path} -> ${target}`))],
    outside: [
      ...directories,
      ...searched,
      ...valuesPaths,
      ...exactFiles,
      ...links.map(({ target }) => target),
    ].filter(isUnhashed),
  };
}

export function inputMatcher({ include, exclude }: PlanInputs): (path: string) => boolean {
  const isIncluded = globMatcher(include);
  const isExcluded = globMatcher(exclude);
  return (path) => isIncluded(path) && !isExcluded(path);
}

function isUnhashed(path: string): boolean {
  return leadsOutside(path) || path.split('/').some((name) => TOOL_FOLDERS.has(name));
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
    .filter(({ path, target }) => target !== path && !leadsOutside(target));
}
