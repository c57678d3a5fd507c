import { remembered } from '@nx-manifests/core';
import { LOCK_FILE } from '@nx-manifests/downloads';
import { isArchivePath, type ChartRequest, type MirrorGlob } from './projects/mirrored-charts';
import { placesIn, type ChartPlace } from './release/source';
import { storedArchiveOf } from './remote-charts';
import type { Workspace } from './workspace';

const directoriesByPlace = (): Map<string, string[]> => new Map();

/** The folders that a chart reads in place: parents before children, a shared one once, itself last. */
export function sourceDirectories(workspace: Workspace, source: ChartPlace): readonly string[] {
  const { chart, overlay, added = [] } = source;
  // Every environment of an app asks, several times.
  const key = [chart, overlay?.directory, ...added.map((place) => place.chart)].join('\0');
  return remembered(workspace.derived(directoriesByPlace), key, () =>
    walk(workspace, source, (each) => workspace.links.linkedFrom(each)),
  );
}

/**
 * Those of `sourceDirectories` that are reached only through a mirror. They are read as a download would be, without
 * layers or environment files.
 */
export function mirroredDirectories(workspace: Workspace, source: ChartPlace): string[] {
  if (workspace.settings.mirrors.length === 0) return [];
  const local = source.remote ? { overlay: source.overlay } : source;
  const own = walk(workspace, local, (chart) => workspace.links.ownLinksFrom(chart));
  return sourceDirectories(workspace, source).filter((directory) => !own.includes(directory));
}

/** The single files that a chart reads, present or not: archives, and what decides between a mirror's copies. */
export function chartFilesOf(workspace: Workspace, source: ChartPlace): string[] {
  const { mirrored } = workspace.links;
  const files = [
    ...placesIn(source).flatMap(({ chart, remote }) => {
      if (chart) return isArchivePath(workspace.files, chart) ? chart : [];
      return remote ? (storedArchiveOf(workspace, remote) ?? LOCK_FILE) : [];
    }),
    ...mirrorRequests(workspace, source).flatMap((request) => mirrored.decidingFiles(request)),
  ];
  return [...new Set(files)];
}

/** Globs of the copies that could be added to a mirror, and would then be chosen for a range of versions. */
export function chartGlobsOf(workspace: Workspace, source: ChartPlace): MirrorGlob[] {
  return mirrorRequests(workspace, source).flatMap((request) =>
    workspace.links.mirrored.decidingGlobs(request),
  );
}

function mirrorRequests(workspace: Workspace, source: ChartPlace): ChartRequest[] {
  if (workspace.settings.mirrors.length === 0) return [];
  const dependencies = sourceDirectories(workspace, source)
    .flatMap((directory) => chartsIn(workspace, directory))
    .flatMap((chart) => workspace.links.remoteDependenciesOf(chart));
  return [...placesIn(source).flatMap(({ remote }) => remote ?? []), ...dependencies];
}

function walk(
  workspace: Workspace,
  { chart, overlay, added = [] }: ChartPlace,
  linksOf: (chart: string) => string[],
): string[] {
  const seen = new Set<string>();
  const ordered: string[] = [];
  const chartFolder = chart && !isArchivePath(workspace.files, chart) ? chart : undefined;

  function visit(directory: string): void {
    if (seen.has(directory)) return;
    seen.add(directory);
    if (directory === overlay?.directory && chartFolder) visit(chartFolder);
    chartsIn(workspace, directory).flatMap(linksOf).forEach(visit);
    ordered.push(directory);
  }

  for (const place of added)
    if (place.chart && !isArchivePath(workspace.files, place.chart)) visit(place.chart);
  const own = overlay?.directory ?? chartFolder;
  if (own) visit(own);
  return ordered;
}

function chartsIn(workspace: Workspace, directory: string): string[] {
  return [directory, ...workspace.survey(directory).vendoredCharts];
}
