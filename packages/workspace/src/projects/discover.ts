import {
  childPath,
  DiagnosticError,
  isWithin,
  leadsOutside,
  remembered,
  unlessFaulty,
  type Diagnostic,
} from '@nx-manifests/core';
import type { WorkspaceFiles } from '../files/workspace-files';
import { SETTINGS_FILE } from '../settings/settings-node';
import type { WorkspaceSettings } from '../settings/workspace-settings';
import { ChartLinks } from './chart-links';
import { CONTENT_FOLDERS, findProjectDirectories } from './find-projects';
import { assignNames, portableName } from './names';
import { readProjectFolder, type Project, type ProjectFolder } from './project';

export interface ProjectSearch {
  /** Folders that may hold projects, for a caller that has already searched. */
  readonly candidates?: readonly string[];
  /** Folders whose projects a search is to pass over. */
  readonly leftOut?: readonly string[];
}

export interface Discovery {
  /** Sorted by folder. */
  readonly projects: readonly Project[];
  readonly links: ChartLinks;
}

export function discover(
  files: WorkspaceFiles,
  settings: WorkspaceSettings,
  { candidates, leftOut }: ProjectSearch,
): Discovery {
  const directories = findProjectDirectories(files, settings, candidates).filter(
    (directory) => !leftOut?.includes(directory),
  );
  checkOutputPlace(files, settings.output, directories);
  const folders = directories.map((directory) => readProjectFolder(files, settings, directory));
  const links = new ChartLinks(files, folders, settings);

  const known = new Set(directories);
  const withUses = folders.map((folder) => {
    const linked = folder.sharedChart ? [folder.sharedChart] : links.linkedFrom(folder.directory);
    const uses = new Set(linked.map((path) => unlessFaulty(() => files.realPath(path)) ?? path));
    return { ...folder, uses: [...uses].filter((path) => known.has(path) && path !== folder.directory) };
  });
  const used = usedByOthers(new Map(withUses.map(({ directory, uses }) => [directory, uses])));
  const withKinds = withUses.map((folder) => ({ ...folder, kind: kindOf(folder, used, settings) }));
  return { projects: withNames(withKinds), links };
}

/** Where projects want one name, a `name` setting comes first, and then an app before a library. */
function withNames(folders: readonly Omit<Project, 'name'>[]): Project[] {
  const chosenBy = new Map<string, string[]>();
  for (const { directory, settings } of folders) {
    if (settings.name) remembered(chosenBy, settings.name.toLowerCase(), () => []).push(directory);
  }
  const names = assignNames(
    folders.map(({ directory, ownName, kind }) => {
      const wanted = portableName(ownName);
      const isFavoured = chosenBy.get(wanted.toLowerCase())?.includes(directory) ?? kind === 'app';
      return { directory, wanted, isFavoured };
    }),
  );
  return folders.map((folder) => {
    const { directory, settings } = folder;
    const rival = chosenBy.get(settings.name?.toLowerCase() ?? '')?.find((other) => other !== directory);
    const clash: Diagnostic | undefined =
      rival === undefined
        ? undefined
        : {
            code: 'settings',
            message: `the name '${settings.name}' is also set in ${childPath(rival, SETTINGS_FILE)}`,
            location: settings.nodes?.name?.location,
          };
    return { ...folder, name: names.get(directory)!, ...(clash && { fault: folder.fault ?? clash }) };
  });
}

/** Charts that only use each other stay apps, so that their renders report the cycle. */
function usedByOthers(uses: ReadonlyMap<string, readonly string[]>): Set<string> {
  function leadsTo(start: string, goal: string): boolean {
    const reached = new Set([start]);
    for (const directory of reached) uses.get(directory)?.forEach((next) => reached.add(next));
    return reached.has(goal);
  }
  return new Set([...uses].flatMap(([user, used]) => used.filter((chart) => !leadsTo(chart, user))));
}

function kindOf(
  { directory, metadata, settings }: ProjectFolder,
  used: ReadonlySet<string>,
  { releases, mirrors }: WorkspaceSettings,
): Project['kind'] {
  if (metadata?.type === 'library') return 'library';
  const isCopy = mirrors.some(
    ({ isFolder, target }) => isFolder && target !== '.' && isWithin(directory, target),
  );
  // With `releases`, the deployer's files say which charts are deployed, and how.
  const isApp =
    releases.length > 0 ? releases.some(({ path }) => path === directory) : !used.has(directory) && !isCopy;
  return (settings.render ?? isApp) ? 'app' : 'library';
}

/** Rendering replaces folders under the output, so no source may lie there. */
function checkOutputPlace(files: WorkspaceFiles, output: string, directories: readonly string[]): void {
  const realOutput = files.realPath(output);
  if (leadsOutside(realOutput)) refuseOutput(`the output folder ${output} leads out of the workspace`);
  // A chart at the root holds everything else, so only its own folders count.
  const sources = directories.flatMap((directory) =>
    directory === '.' ? CONTENT_FOLDERS.map((name) => childPath(directory, name)) : directory,
  );
  const overlap = sources.find((source) => isWithin(source, realOutput) || isWithin(realOutput, source));
  if (overlap) refuseOutput(`the output folder ${output} overlaps the sources in ${overlap}`);
}

export function refuseOutput(message: string): never {
  throw new DiagnosticError({
    code: 'output-overlap',
    message,
    notes: [`set 'output' in ${SETTINGS_FILE} to a folder that holds nothing else`],
  });
}
