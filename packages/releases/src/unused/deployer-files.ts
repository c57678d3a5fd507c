import { ancestorsOf, childPath, groupBy, isWithin, leadsOutside, unlessFaulty } from '@nx-manifests/core';
import { DEPLOYERS, globMatcher, plainAddress, SETTINGS_FILE, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';

const MAX_FILE_BYTES = 2 ** 18;
const MAX_FILES = 400;
const APPLICATION =
  /^apiVersion: *["']?argoproj\.io\/[^]*?^kind: *["']?Application(Set)?\b|^kind: *["']?Application(Set)?\b[^]*?^apiVersion: *["']?argoproj\.io\//m;
const APPLICATION_NAME = /^metadata:(?: *\{ *|\r?\n(?: .*\r?\n)*? {2})name: *["']?([\w.-]+)/m;
const GIT_ADDRESS =
  /^(?:ssh:\/\/|git@)|\.git\/?$|\/_git\/|\/\/(?:[^/@]*@)?(?:git|github|gitlab|gitea|bitbucket)\./i;
const HELMFILE = /^helmfile(\.d|\.ya?ml(\.gotmpl)?)$/;
/** Where people keep Applications. Reading every YAML file of a monorepo would slow each run. */
const LIKELY =
  /argo|appset|application|bootstrap|gitops|cluster|(^|\/)(root|apps?|environments?)([/.-])[^/]*(templates\/.*)?$/i;

/** An entry that `releases` could have. */
export interface OfferedRoot {
  readonly deployer: string;
  readonly path: string;
  readonly repository?: string;
}

/** The deployers' files that a workspace has and `releases` does not yet name. */
export function offeredRoots(workspace: Workspace): OfferedRoot[] {
  if (workspace.settings.releases.length > 0) return [];
  const paths = listedPaths(workspace);
  const helmfiles = paths
    .filter((path) => HELMFILE.test(posix.basename(path)))
    .sort((a, b) => a.length - b.length);
  const clusters = paths
    .filter((path) => path.endsWith('/flux-system/gotk-sync.yaml'))
    .map((path) => posix.join(path, '../..'));
  const offers: OfferedRoot[] = [
    ...argoRoots(workspace, paths),
    ...[...new Set(clusters.map(withEnvironment))].map((path) => ({ deployer: 'flux', path })),
    ...helmfiles.slice(0, 1).map((path) => ({ deployer: 'helmfile', path })),
  ];
  return offers.filter(({ deployer }) => (DEPLOYERS as readonly string[]).includes(deployer));
}

/** The lines of settings that would read the offered roots. */
export function settingsLinesFor(offers: readonly OfferedRoot[]): string[] {
  const quoted = (text: string): string => (/^[\w./:@-]+$/.test(text) ? text : JSON.stringify(text));
  return [
    'releases:',
    ...offers.flatMap(({ deployer, path, repository }) => [
      `  - ${deployer}: ${quoted(path)}`,
      ...(repository ? [`    repository: ${quoted(repository)}`] : []),
    ]),
  ];
}

/** Not a warning, since rendering the charts as they are may be just what is wanted. */
export function deployerHints(workspace: Workspace): string[] {
  const offers = offeredRoots(workspace);
  if (offers.length === 0) return [];
  const lead = `A deployer's files here say what is deployed where. To render that, add to ${SETTINGS_FILE}:`;
  return [[lead, ...settingsLinesFor(offers).map((line) => `  ${line}`)].join('\n')];
}

function withEnvironment(cluster: string): string {
  return cluster.includes('/') ? `${posix.dirname(cluster)}/{env}` : cluster;
}

/** Every file and folder that the search for projects has come across, and the templates of likely charts. */
function listedPaths({ files, settings, projects }: Workspace): string[] {
  const isExcluded = globMatcher(settings.exclude);
  const below = (folder: string): string[] =>
    (unlessFaulty(() => files.list(folder)) ?? []).flatMap(({ name, isDirectory }) =>
      isDirectory ? below(childPath(folder, name)) : childPath(folder, name),
    );
  const folders = files
    .foldersRead()
    .filter((folder) => !leadsOutside(folder) && !isWithin(folder, settings.output) && !isExcluded(folder));
  const templates = projects
    .map(({ directory }) => childPath(directory, 'templates'))
    .filter(
      (folder) => LIKELY.test(`${posix.dirname(folder)}.`) && !/^app(lication)?s\/[^/]+\//.test(folder),
    );
  return [
    ...new Set([
      ...folders.flatMap((folder) =>
        (unlessFaulty(() => files.list(folder)) ?? []).map(({ name }) => childPath(folder, name)),
      ),
      ...templates.flatMap(below),
    ]),
  ];
}

function argoRoots(workspace: Workspace, paths: readonly string[]): OfferedRoot[] {
  const textOf = (path: string): string => {
    const content = unlessFaulty(() => workspace.files.read(path));
    return content && content.length <= MAX_FILE_BYTES ? content.toString() : '';
  };
  const found = paths
    .filter((path) => /\.ya?ml$/.test(path) && !/(^|\/)(values|Chart|secrets)[^/]*$/.test(path))
    .filter(
      (path) =>
        !path.includes('/') ||
        LIKELY.test(path) ||
        !ancestorsOf(path).some((folder) => workspace.projectAt(folder)),
    )
    .sort((a, b) => Number(LIKELY.test(b)) - Number(LIKELY.test(a)))
    .slice(0, MAX_FILES)
    .filter((path) => textOf(path).includes('argoproj.io/') && APPLICATION.test(textOf(path)));
  const rootOf = (path: string): string =>
    ancestorsOf(path).find((folder) => workspace.projectAt(folder)?.metadata) ??
    (path.includes('/') ? posix.dirname(path) : path);
  // The shallowest is the likeliest to lead to the others.
  const [path] = found.map(rootOf).sort((a, b) => a.split('/').length - b.split('/').length);
  if (path === undefined) return [];
  // Folders side by side that declare the same Application are that Application's environments.
  const namesIn = (root: string): string[] =>
    found
      .filter((file) => rootOf(file) === root)
      .flatMap((file) => APPLICATION_NAME.exec(textOf(file))?.[1] ?? []);
  const names = namesIn(path);
  const hasTwin = [...new Set(found.map(rootOf))].some(
    (other) =>
      other !== path &&
      posix.dirname(other) === posix.dirname(path) &&
      namesIn(other).some((name) => names.includes(name)),
  );
  const texts = [...found, childPath(path, 'values.yaml')].map(textOf).join('\n');
  const addresses = [
    ...texts.matchAll(/(?:^[ -]*|[{,] *)repoURL: *["']?((?:https?:\/\/|ssh:\/\/|git@)[^\s"'{},]+)/gim),
  ].map(([, address]) => address!);
  // A chart repository is a `repoURL` too, and often the commonest.
  const ofGit = addresses.filter((address) => GIT_ADDRESS.test(address));
  const [commonest] = groupBy(ofGit.length > 0 ? ofGit : addresses, plainAddress).sort(
    (a, b) => b.length - a.length,
  );
  // An address may hold a token.
  return [
    {
      deployer: 'argocd',
      path: hasTwin && !workspace.projectAt(path) ? withEnvironment(path) : path,
      repository: commonest?.[0]?.replace(/\/\/[^@/]*@/, '//') ?? '<the repoURL of this repository>',
    },
  ];
}
