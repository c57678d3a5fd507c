import {
  baseName,
  childPath,
  isWithin,
  leadsOutside,
  once,
  remembered,
  unlessFaulty,
} from '@nx-manifests/core';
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
import { withheldBy, type Folder, type FolderView } from './folders';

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
  /**
   * The paths of the settings files that only declare the release. `include` covers them, but `digestOfDeclaration`
   * can stand in for their content. Worked out on first use, since it needs a scan of the templates.
   */
  readonly declaring: readonly string[];
  /**
   * Files that `include` covers only because a template in an archive might read them, such as a README. After the
   * download, `archivesReadFiles` tells. Worked out on first use.
   */
  readonly readOnlyByArchives: readonly string[];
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
  /** `folders`, each with the files that count. Absent where all do. It may scan templates, so only inputs ask. */
  readonly views?: () => readonly FolderView[];
  /** Whether a template could read a settings file in `folders` as data. Absent where that is not known. */
  readonly readsSettings?: () => boolean;
  /** The files in `folders` that no template reads, unless one in an archive does. */
  readonly readOnlyByArchives?: () => readonly string[];
}

export interface FolderGlob {
  readonly directory: string;
  readonly pattern: string;
}

export function viewsOf({ folders, views }: ReadPlaces): readonly FolderView[] {
  return views?.() ?? folders.map((folder) => ({ folder }));
}

/** `project` is the folder whose settings declare the release, if there is one. */
export function inputsOf(workspace: Workspace, places: ReadPlaces, project?: string): PlanInputs {
  const { folders, valuesPaths, layers, files: exactFiles = [], globs = [] } = places;
  const { files, settings } = workspace;
  const directories = folders.map(({ directory }) => directory);
  const searched = globs.map(({ directory }) => directory);
  const patterns = globs
    .filter(({ directory }) => !leadsOutside(directory))
    .map(({ directory, pattern }) => globIn(directory, pattern));
  const isFound = globMatcher(patterns);
  const settingsFiles = [...new Set([SETTINGS_FILE, childPath(project ?? '.', SETTINGS_FILE)])];
  const readFiles = [...exactFiles, ...valuesPaths.flatMap(spellingsOf)];
  const singleFiles = [
    ...settingsFiles,
    ...readFiles,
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
  const views = viewsOf(places).filter(({ folder }) => !leadsOutside(folder.directory));
  const isInFolder = (path: string): boolean => views.some((view) => covers(view, path));
  const include = [
    ...singleFiles
      .filter((path) => !leadsOutside(path) && !isInFolder(path) && !isFound(path))
      .map(escapeGlob),
    ...patterns,
    ...views.flatMap((view) =>
      folderGlobs(view, layers && files.entry(childPath(view.folder.directory, 'layers')) && layers),
    ),
    ...links.flatMap((link) => targetGlobs(workspace, link)),
  ];

  const needed = [...singleFiles, ...directories, ...searched, ...links.map(({ target }) => target)];
  const isNeeded = (path: string): boolean =>
    needed.some((other) => isWithin(other, path)) ||
    links.some(({ target }) => isWithin(path, target)) ||
    searched.some((directory) => isWithin(path, directory));
  const exclude = views.flatMap(({ folder, ignored = [] }) => [
    ...folder.withheld.filter(({ paths }) => !paths.some(isNeeded)).map(({ glob }) => glob),
    ...ignored
      // A folder's `.helmignore` does not hold for a chart that lies around it or inside it.
      .filter(({ path }) =>
        directories.every((other) => other === folder.directory || !isWithin(path, other)),
      )
      .filter(({ path }) => !isNeeded(path))
      .map(({ path, isDirectory }) => (isDirectory ? globIn(path, '**/*') : escapeGlob(path))),
  ]);
  if (directories.includes('.') || searched.some((directory) => isWithin(settings.output, directory)))
    exclude.push(globIn(settings.output, '**/*'));

  const isNamedOrLinked = (path: string): boolean =>
    readFiles.includes(path) ||
    links.some((link) => isWithin(path, link.path) || isWithin(path, link.target));
  const declaring = once(() =>
    settingsFiles.filter(
      (path) => !isNamedOrLinked(path) && !(isInFolder(path) && isReadAsData(places, path)),
    ),
  );
  const readOnlyByArchives = once(() =>
    (places.readOnlyByArchives?.() ?? []).filter(
      (path) =>
        !isNamedOrLinked(path) &&
        !isUnhashed(path) &&
        (baseName(path) !== SETTINGS_FILE || settingsFiles.includes(path)) &&
        // From a second folder, a template would know the file by another name.
        [...directories, ...searched].filter((directory) => isWithin(path, directory)).length === 1,
    ),
  );

  return {
    get declaring(): readonly string[] {
      return declaring();
    },
    get readOnlyByArchives(): readonly string[] {
      return readOnlyByArchives();
    },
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

function isUnhashed(path: string): boolean {
  return leadsOutside(path) || path.split('/').some((name) => TOOL_FOLDERS.has(name));
}

/** A target that is missing may come to be a file or a folder. */
function targetGlobs({ files }: Workspace, { target, isDirectory }: SymbolicLink): string[] {
  if (isDirectory) return [globIn(target, '**/*')];
  return [escapeGlob(target), ...(unlessFaulty(() => files.isFile(target)) ? [] : [globIn(target, '**/*')])];
}

function covers({ folder: { directory }, only }: FolderView, path: string): boolean {
  if (!isWithin(path, directory) || isWithin(path, childPath(directory, 'layers'))) return false;
  return only?.has(directory === '.' ? path : path.slice(directory.length + 1)) ?? true;
}

/** From a folder further up, a template would know the file by another name, so there it always counts. */
function isReadAsData({ folders, readsSettings }: ReadPlaces, settingsFile: string): boolean {
  const isFurtherUp = ({ directory }: Folder): boolean =>
    isWithin(settingsFile, directory) && settingsFile !== childPath(directory, SETTINGS_FILE);
  return folders.some(isFurtherUp) || (readsSettings?.() ?? true);
}

function folderGlobs({ folder: { directory }, only }: FolderView, layers: LayerPlan | undefined): string[] {
  const own = only?.globs ?? (layers ? ['*', BELOW_ALL_BUT_LAYERS] : ['**/*']);
  return [...own.map((glob) => globIn(directory, glob)), ...(layers ? layerGlobs(directory, layers) : [])];
}

function layerGlobs(directory: string, layers: LayerPlan): string[] {
  // Nx spends time on every glob, so the spellings of one name share theirs.
  const extensions = new Map<string, string[]>();
  for (const input of layers.inputs) {
    if (!isWithin(input.directory, childPath(directory, 'layers'))) continue;
    const dot = input.pattern.lastIndexOf('.');
    const stem = input.pattern.slice(0, dot).split('*').map(escapeGlob).join('*');
    remembered(extensions, globIn(input.directory, stem), () => []).push(input.pattern.slice(dot + 1));
  }
  return [...extensions].map(([stem, spellings]) => `${stem}.{${spellings.join(',')}}`);
}

/** Those of `paths` that are reached through a link. */
function linksTo({ files }: Workspace, paths: readonly string[], isDirectory: boolean): SymbolicLink[] {
  return paths
    .map((path) => ({ path, target: unlessFaulty(() => files.realPath(path)) ?? path, isDirectory }))
    .filter(({ path, target }) => target !== path && !leadsOutside(target));
}
