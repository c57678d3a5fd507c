import { ancestorsOf, childPath, isWithin, joinPath, once, unlessFaulty } from '@nx-manifests/core';
import { loadAppChart, readableFiles, type WorkspaceWarning } from '@nx-manifests/render';
import {
  baseValuesPath,
  chartOf,
  DEFAULT_VALUES_PATTERNS,
  isChartSource,
  pathsAlong,
  pathsOfEntry,
  placesForApp,
  placesForLibrary,
  spellingsOf,
  wordsOf,
  type Project,
  type ValuesPattern,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { catalogOf } from '../catalog';
import { environmentsOf } from '../project-folders/environments';
import { describesSecrets, fitsChart, isResource } from './file-content';
import { filesOfTargets } from './target-options';
import { UnreadAdvice } from './unread-advice';
import { unreadLayerFolders } from './unread-layer-folders';
import { filesBeside, filesShapedLike } from './values-places';

/** Folders of a chart whose values files are for other uses: chart tests, examples and vendored charts. */
const OTHER_USES = /(^|\/)(ci|charts|tests?|unittests|examples?|docs?|\.[^/]+)\//;
const VALUES_FILE = /\.ya?ml(\.(dec|enc|gotmpl))?$/i;

/** Files that look like values, and folders that look like an environment's layers, which no render reads. */
export function unreadValuesWarnings(
  workspace: Workspace,
  givenFiles: readonly string[],
): WorkspaceWarning[] {
  // A broken project's environments are unknown, and its error says more.
  // With `releases`, only the apps among the projects follow the `values` patterns.
  const projects = (workspace.settings.releases.length > 0 ? workspace.apps : workspace.projects).filter(
    ({ fault }) => !fault,
  );
  const checked = new Set(projects);
  const chains = new Map(
    workspace.apps.map((app) => [app, environmentsOf(workspace, app).flatMap(({ chain }) => chain)]),
  );
  const environments = [
    ...new Set([...(workspace.settings.environments?.keys() ?? []), ...[...chains.values()].flat()]),
  ];
  const namesFor = (project: Project): string[] => chains.get(project) ?? environments;
  const advice = new UnreadAdvice(workspace, environments);

  const read = new Set([
    ...filesRead(workspace, projects, namesFor, environments),
    ...filesOfTargets(workspace),
  ]);
  // With `releases`, most projects are not among these, and their files matter only if a suspect is left.
  const readByOthers = once(() =>
    filesRead(
      workspace,
      workspace.projects.filter((each) => !checked.has(each)),
      namesFor,
      environments,
    ),
  );
  const listed = catalogOf(workspace).releases.flatMap(({ sources }) =>
    sources
      .filter(isChartSource)
      .flatMap(({ values }) => values.filter(({ kind }) => kind !== 'pattern').flatMap(pathsOfEntry)),
  );
  for (const file of [...givenFiles, ...listed]) read.add(file);
  const suspects = new Map<string, Project | undefined>([
    ...sharedSuspects(workspace, environments).map((file) => [file, undefined] as const),
    ...projects.flatMap((project) =>
      ownSuspects(workspace, project, environments, read).map((file) => [file, project] as const),
    ),
  ]);
  const files = [...suspects]
    .filter(([file]) => !read.has(file) && !isResource(workspace, file) && !describesSecrets(workspace, file))
    .filter(([file]) => !readByOthers().includes(file))
    .map(([file, project]) => ({ ...advice.onFile(file, project), project: project?.directory }));
  const folders = projects.flatMap((project) =>
    unreadLayerFolders(
      workspace,
      project,
      workspace.settings.environments ? environments : namesFor(project),
    ).map((file) => ({ ...advice.onLayers(file, project), project: project.directory })),
  );
  return [...files, ...folders];
}

function filesRead(
  workspace: Workspace,
  projects: readonly Project[],
  namesFor: (project: Project) => string[],
  environments: string[],
): string[] {
  const { files, settings } = workspace;
  const used = new Set(workspace.projects.flatMap(({ uses }) => uses));
  const paths = projects.flatMap((project) => {
    const { directory, name, kind } = project;
    const names = project.fault ? environments : namesFor(project);
    const asApp = names.flatMap((env) => pathsAlong(placesForApp(settings.values, directory, name), [env]));
    const asLibrary =
      kind === 'library' || used.has(directory)
        ? pathsAlong(placesForLibrary(settings.values, directory), environments)
        : [];
    return [baseValuesPath(directory), ...(kind === 'app' ? asApp : []), ...asLibrary];
  });
  const present = [...new Set(paths)]
    .flatMap(spellingsOf)
    .filter((path) => unlessFaulty(() => files.isFile(path)));
  return [...present, ...present.map((path) => files.realPath(path))];
}

/** Outside the projects: what has the shape of a pattern, or lies beside it in an environment's folder. */
function sharedSuspects(workspace: Workspace, environments: readonly string[]): string[] {
  const { files, settings, apps } = workspace;
  const placesOf = ({ base, path }: ValuesPattern): string[] => {
    if (base === 'workspace') return [joinPath('.', path)];
    return path.startsWith('../') ? apps.map(({ directory }) => joinPath(directory, path)) : [];
  };
  const places = new Set([...settings.values, ...DEFAULT_VALUES_PATTERNS].flatMap(placesOf));
  const isInProject = (file: string): boolean =>
    ancestorsOf(file).some((folder) => folder !== '.' && workspace.projectAt(folder));
  return [...places]
    .filter((place) => apps.length > 0 && place.includes('{'))
    .flatMap((place) => [
      ...filesShapedLike(files, place).map(({ file }) => file),
      ...filesBeside(files, place).filter(
        (file) => VALUES_FILE.test(file) && isNamedAsValues(workspace, file, environments),
      ),
    ])
    .filter((file) => !isInProject(file) && !/(^|\/)(nx-manifests|kustomization)\.yaml$/.test(file));
}

function ownSuspects(
  workspace: Workspace,
  project: Project,
  environments: readonly string[],
  read: ReadonlySet<string>,
): string[] {
  const { directory } = project;
  const own = (file: string): string => posix.relative(directory, file);
  const candidates = workspace
    .survey(directory)
    .dataFiles.filter((file) => !read.has(file) && VALUES_FILE.test(file) && !OTHER_USES.test(own(file)))
    .filter((file) => !isInOtherChart(workspace, file, directory));
  if (candidates.length === 0) return [];
  const shaped = placesForApp(workspace.settings.values, directory, '{app}')
    // `{env}.yaml` has the shape of every file beside the chart.
    .filter((place) => !place.endsWith(childPath(directory, '{env}.yaml')))
    .flatMap((place) => filesShapedLike(workspace.files, place).map(({ file }) => file));
  const namesEnvironment = (file: string): boolean => mentionsEnvironment(own(file), environments);
  const suspects = candidates.filter(
    (file) =>
      shaped.includes(file) ||
      (isNamedAsValues(workspace, own(file), environments) &&
        (!own(file).includes('/') || namesEnvironment(file))) ||
      ((namesEnvironment(file) || workspace.secretNames.has(file, [project])) &&
        fitsChart(workspace, project, file)),
  );
  if (suspects.length === 0) return [];
  const named = unlessFaulty(() => readableFiles(loadAppChart(workspace, chartOf(project)), [], true));
  return suspects.filter((file) => !named?.has(file));
}

function isInOtherChart({ files }: Workspace, file: string, directory: string): boolean {
  return ancestorsOf(file).some(
    (folder) =>
      folder !== directory &&
      isWithin(folder, directory) &&
      ['Chart.yaml', 'nx-manifests.yaml'].some((name) => files.isFile(childPath(folder, name))),
  );
}

function mentionsEnvironment(path: string, environments: readonly string[]): boolean {
  const words = ` ${wordsOf(path).join(' ')} `;
  return environments.some((name) => words.includes(` ${wordsOf(name).join(' ')} `));
}

/** A bare `secrets.yaml` has many other uses, such as a list of what a vault must hold. */
function isNamedAsValues({ secretNames }: Workspace, path: string, environments: readonly string[]): boolean {
  const name = posix.basename(path);
  return (
    wordsOf(name).includes('values') || (secretNames.has(name) && mentionsEnvironment(path, environments))
  );
}
