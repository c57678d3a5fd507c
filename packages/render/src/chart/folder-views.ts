import { ancestorsOf, childPath, isWithin, once, remembered, unlessFaulty } from '@nx-manifests/core';
import {
  escapeGlob,
  isIgnored,
  pathsAlong,
  placesForLibrary,
  readIgnoreFiles,
  SETTINGS_FILE,
  spellingsOf,
  type IgnoreFile,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { withheldBy, type FileChoice, type Folder, type FolderView } from '../plan/folders';
import type { ReadPlaces } from '../plan/inputs';
import type { FileRead } from './file-reads';
import { scanFolder } from './folder-scan';
import type { ChartPart } from './plan-chart';
import { possibleReads, type PossibleReads } from './possible-reads';

const DEFINING_FILES = `Chart.yaml Chart.lock values.yaml values.yml values.schema.json requirements.yaml
  requirements.lock .helmignore ${SETTINGS_FILE}`.split(/\s+/);
const CHART_FOLDERS = ['templates', 'crds', 'charts'];
const YAML_FILE = /\.ya?ml$/;

type Viewed = Omit<ChartPart, 'secretFiles' | 'encryptedFiles' | keyof Narrowing>;
type Narrowing = Pick<ReadPlaces, 'views' | 'readsSettings' | 'readOnlyByArchives'>;

/**
 * Narrows a chart's inputs to the files that its render can read.
 *
 * A file that git ignores never decides how they are narrowed. Nx's daemon does not notice one come or go, and a
 * task whose inputs differ from its plan's is refused.
 */
export function narrowInputs(workspace: Workspace, part: Viewed): Narrowing {
  const possible = once(() => unlessFaulty(() => possibleReads(workspace, part)));
  const reads = (): readonly FileRead[] | undefined =>
    possible()?.meetsArchive ? undefined : possible()?.reads;
  return {
    views: () =>
      part.folders.map((folder) => unlessFaulty(() => viewOf(workspace, part, folder, reads)) ?? { folder }),
    readsSettings: () => reads()?.some(({ matches }) => matches(SETTINGS_FILE)) ?? true,
    readOnlyByArchives: () =>
      part.folders.flatMap(
        (folder) => unlessFaulty(() => readOnlyByArchives(workspace, part, folder, possible)) ?? [],
      ),
  };
}

function readOnlyByArchives(
  workspace: Workspace,
  part: Viewed,
  folder: Folder,
  possible: () => PossibleReads | undefined,
): string[] {
  const { directory } = folder;
  const always = alwaysRead(workspace, part, directory, valuesNamesOf(workspace, part, directory));
  const { secretFiles } = workspace.survey(directory);
  const optional = scanFolder(workspace, directory).names.filter((name) => {
    if (name === SETTINGS_FILE) return !part.source.remote;
    if (always.has(name) || name.startsWith('layers/')) return false;
    const path = childPath(directory, name);
    return !withheldBy(folder, path) && !secretFiles.includes(path) && !isIgnoredByGit(workspace, path);
  });
  const found = optional.length > 0 ? possible() : undefined;
  if (!found?.meetsArchive) return [];
  return optional
    .filter((name) => !found.reads.some(({ matches }) => matches(name)))
    .map((name) => childPath(directory, name));
}

function viewOf(
  workspace: Workspace,
  part: Viewed,
  folder: Folder,
  reads: () => readonly FileRead[] | undefined,
): FolderView {
  const { directory } = folder;
  const { names, ignored } = scanFolder(workspace, directory);
  const valuesNames = valuesNamesOf(workspace, part, directory);
  const always = alwaysRead(workspace, part, directory, valuesNames);
  const isTracked = (path: string): boolean => !isIgnoredByGit(workspace, path);
  const mayBeUnread = (name: string): boolean => {
    const path = childPath(directory, name);
    return !always.has(name) && !withheldBy(folder, path) && isTracked(path);
  };
  // The scan is spared where it could rule nothing out.
  const isWorthScan =
    part.isOverlayOnly ||
    names.some(mayBeUnread) ||
    ignored.some(({ path }) => mayBeUnread(posix.relative(directory, path)));
  const found = isWorthScan ? reads() : undefined;
  const only = found && {
    has: always.has,
    globs: [...always.globs, ...found.flatMap(({ globs = [] }) => globs)],
  };

  // These are read whatever `.helmignore` says.
  const kept = [...DEFINING_FILES, ...valuesNames].map((name) => childPath(directory, name));
  const leftOut = ignored.filter(
    ({ path, isDirectory }) =>
      !kept.some((other) => isWithin(other, path)) &&
      !withheldBy(folder, path) &&
      (!found ||
        found.length > 0 ||
        always.has(posix.relative(directory, path) + (isDirectory ? '/' : ''))) &&
      isTracked(isDirectory ? `${path}/` : path),
  );
  return { folder, only, ignored: leftOut };
}

/** The files in a folder that the `values` patterns name for this environment. */
function valuesNamesOf({ settings }: Workspace, { source }: Viewed, directory: string): string[] {
  if (!source.environmentChain) return [];
  return pathsAlong(placesForLibrary(settings.values, directory), source.environmentChain)
    .flatMap(spellingsOf)
    .map((path) => (directory === '.' ? path : path.slice(directory.length + 1)));
}

/** What counts in a folder whatever its templates say. */
function alwaysRead(
  { files }: Workspace,
  { source, isOverlayOnly }: Viewed,
  directory: string,
  valuesNames: readonly string[],
): FileChoice {
  // Where file names choose the environment, a misspelt one must still get its warning.
  const takesAllYaml = source.environmentChain !== undefined;
  const topFiles = [...DEFINING_FILES, ...valuesNames].filter(
    (name) => !name.includes('/') && !(takesAllYaml && YAML_FILE.test(name)),
  );
  const subfolders = [
    ...(isOverlayOnly ? [] : CHART_FOLDERS),
    ...valuesNames.flatMap((name) => (name.includes('/') ? name.split('/', 1) : [])),
    // Once there are layers, their own plan says which count.
    ...(source.environmentChain && !files.entry(childPath(directory, 'layers')) ? ['layers'] : []),
  ];
  return {
    globs: [
      ...eitherOf(topFiles, takesAllYaml ? ['*.yaml', '*.yml'] : []),
      ...eitherOf(subfolders).map((glob) => `${glob}/**/*`),
    ],
    has(name) {
      const slash = name.indexOf('/');
      if (slash >= 0) return subfolders.includes(name.slice(0, slash));
      return topFiles.includes(name) || (takesAllYaml && YAML_FILE.test(name));
    },
  };
}

/** Nx spends time on every glob, so names share one unless they need escaping. */
function eitherOf(names: readonly string[], patterns: readonly string[] = []): string[] {
  const distinct = [...new Set(names)];
  const plain = [...patterns, ...distinct.filter((name) => escapeGlob(name) === name)];
  const special = distinct.filter((name) => !plain.includes(name)).map(escapeGlob);
  return [...(plain.length > 1 ? [`{${plain.join(',')}}`] : plain), ...special];
}

const ignoreFilesByFolder = (): Map<string, IgnoreFile[]> => new Map();

/** A folder's path ends with `/`. */
function isIgnoredByGit(workspace: Workspace, path: string): boolean {
  const { files } = workspace;
  const rules = ancestorsOf(path)
    .reverse()
    .flatMap((folder) =>
      remembered(workspace.derived(ignoreFilesByFolder), folder, () =>
        readIgnoreFiles(files, folder, files.list(folder) ?? []),
      ),
    );
  return isIgnored(path, rules);
}
