import { DiagnosticError, joinPath, leadsOutside } from '@nx-manifests/core';
import { catalogOf } from '@nx-manifests/releases';
import {
  baseValuesPath,
  existingFiles,
  isChartSource,
  labelOf,
  pathsAlong,
  placesForLibrary,
  sourceDirectories,
  spellingsOf,
  wordsOf,
  type ChartSource,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';

/** The values files that a release may be given values through, the likeliest last. Never empty. */
export function ownValuesFiles(workspace: Workspace, release: Release, source: ChartSource): string[] {
  const { files } = workspace;
  const others = catalogOf(workspace).releases.filter((other) => !isSameOrExtension(other, release));
  const readers = new Map(
    others.flatMap((other) => filesReadBy(workspace, other).map((path) => [files.realPath(path), other])),
  );
  const readerOf = (path: string): Release | undefined => readers.get(files.realPath(path));
  const isOwn = (path: string): boolean =>
    !readerOf(path) && !isForAllApps(workspace, release, path) && !leadsOutside(files.realPath(path));

  const owners = workspace.projects.filter(
    ({ directory }) => directory === (source.overlay?.directory ?? source.chart),
  );
  const listed = listedFiles(workspace, source).filter(
    (path) => !workspace.secretNames.has(path, owners) && !isOfBase(path, release, source),
  );
  const existing = listed.filter((path) => files.isFile(path));
  // An environment's file that is a link to another's is refused, since a new file beside it would be a surprise.
  const linked = existing.find((path) => files.entry(path)?.target !== undefined && !isOwn(path));
  if (existing.some(isOwn)) return existing.filter(isOwn);
  const base =
    release.environment === 'default' && release.directory !== undefined
      ? [baseValuesPath(release.directory)]
      : [];
  const [created] = [...base, ...inPreferredOrder(workspace, release, listed)].filter(isOwn);
  if (created !== undefined && !linked) return [created];

  const shared = linked ?? existing.at(-1) ?? listed.at(-1);
  const reader = shared === undefined ? undefined : readerOf(shared);
  throw new DiagnosticError({
    code: 'no-own-values',
    message: reader
      ? `${labelOf(reader)} reads ${shared} too, so a value there would change it as well`
      : `${labelOf(release)} reads no values file of its own`,
    location: release.declaredAt,
    notes: [
      release.lineage
        ? 'list a values file of its own here, or edit the values here by hand'
        : "add a pattern such as 'values-{env}.yaml' to 'values'",
    ],
  });
}

/** An environment that extends this one is meant to follow it. */
function isSameOrExtension(other: Release, { name, environment }: Release): boolean {
  const chain = other.sources.flatMap((source) => (isChartSource(source) && source.environmentChain) || []);
  return other.name === name && (other.environment === environment || chain.includes(environment));
}

/** Whether the file is that of an environment that this one extends, which the app itself may not be in. */
function isOfBase(path: string, { environment }: Release, { environmentChain = [] }: ChartSource): boolean {
  const names = (name: string): boolean =>
    `/${wordsOf(path).join('/')}/`.includes(`/${wordsOf(name).join('/')}/`);
  return !names(environment) && environmentChain.some(names);
}

function listedFiles({ files }: Workspace, { values }: ChartSource): string[] {
  return values.flatMap((entry) => {
    if (entry.kind === 'pattern') return existingFiles(files, [entry.path])[0] ?? entry.path;
    return entry.kind === 'file' ? entry.path : [];
  });
}

/** Present or not, and also through the charts that it uses. */
function filesReadBy(workspace: Workspace, { sources }: Release): string[] {
  return sources
    .filter(isChartSource)
    .flatMap((source) => [
      ...listedFiles(workspace, source),
      ...sourceDirectories(workspace, source).flatMap((directory) => [
        baseValuesPath(directory),
        ...pathsAlong(
          placesForLibrary(workspace.settings.values, directory),
          source.environmentChain ?? [],
        ).flatMap(spellingsOf),
      ]),
    ]);
}

/** A new file is named as the app's files for other environments are. */
function inPreferredOrder(workspace: Workspace, release: Release, paths: readonly string[]): string[] {
  const { name, environment } = release;
  const siblings = catalogOf(workspace).byName.get(name) ?? [];
  const hasTwin = (path: string): boolean =>
    siblings.some((sibling) => workspace.files.isFile(path.replaceAll(environment, sibling.environment)));
  return paths.toSorted((a, b) => Number(hasTwin(b)) - Number(hasTwin(a)));
}

/** A workspace's file for all apps is no place for one app's values, even while there is only one app. */
function isForAllApps({ settings }: Workspace, { environment, lineage }: Release, path: string): boolean {
  const shared = lineage
    ? []
    : settings.values.filter((pattern) => pattern.base === 'workspace' && !pattern.path.includes('{app}'));
  return shared.some((pattern) =>
    spellingsOf(joinPath('.', pattern.path.replaceAll('{env}', environment))).includes(path),
  );
}
