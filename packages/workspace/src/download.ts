import { childPath, isSystemError, toWorkspacePath, UsageError } from '@nx-manifests/core';
import {
  downloadDependencies,
  ChartStore,
  DownloadRecord,
  fillStore,
  pinKey,
  type StoreChanges,
  type StoreOutcome,
  gitStateOf,
  type DownloadOptions,
  type DownloadOutcome,
} from '@nx-manifests/downloads';
import { posix, resolve } from 'node:path';
import { sourceDirectories } from './chart-folders';
import type { Release } from './release/release';
import { chartOf, isChartSource, placesIn, type RemoteChart } from './release/source';
import { describeRemote } from './remote-charts';
import { mirroredAddress } from './settings/mirrors';
import type { Workspace } from './workspace';

export type DownloadSettings = Pick<DownloadOptions, 'update' | 'acceptDigest' | 'onProgress' | 'env'>;

export interface RemoteOutcome extends StoreOutcome {
  /** How messages name the chart. */
  readonly label: string;
}

export function remoteChartsOf(releases: readonly Release[]): RemoteChart[] {
  return releases.flatMap(({ sources }) =>
    sources
      .filter(isChartSource)
      .flatMap(placesIn)
      .flatMap(({ remote }) => remote ?? []),
  );
}

/** The charts that these releases read in place, and that have dependencies to download. */
export function chartFoldersToFill(workspace: Workspace, releases: readonly Release[]): string[] {
  const sources = releases.flatMap((release) => release.sources.filter(isChartSource));
  const charts = new Set(sources.flatMap((source) => sourceDirectories(workspace, source)));
  return [...charts].filter((directory) => workspace.links.hasDownloads(directory));
}

/** Brings remote charts into the store, and pins them in the lock. Those that a mirror's folder holds are left out. */
export async function downloadRemoteCharts(
  workspace: Workspace,
  charts: readonly RemoteChart[],
  options: DownloadSettings = {},
): Promise<RemoteOutcome[]> {
  const needed = charts.filter((chart) => !workspace.links.mirrored.find(chart));
  const outcomes = await fillStore(workspace.root, needed, optionsFor(workspace, options));
  return outcomes.map((outcome) => ({ ...outcome, label: describeRemote(outcome.chart) }));
}

/** Removes all but these charts from the lock and the store. */
export function pruneStore(
  { root }: Workspace,
  used: readonly RemoteChart[],
  { update }: DownloadSettings = {},
): Promise<StoreChanges> {
  return new ChartStore(root, update).keepOnly(new Set(used.map(pinKey)));
}

function optionsFor({ settings }: Workspace, options: DownloadSettings): DownloadOptions {
  const malformed = options.acceptDigest?.find((digest) => !/^(sha256:)?[0-9a-f]{64}$/i.test(digest));
  if (malformed !== undefined) {
    const message = `--accept-digest takes sha256: and 64 hex digits, not '${malformed}'`;
    throw new UsageError({ code: 'usage', message });
  }
  return { ...options, redirect: (address) => mirroredAddress(settings.mirrors, address) };
}

/** Every chart that the workspace reads in place and that has something to download, or may have to remove. */
export function chartsWithDownloads(workspace: Workspace): string[] {
  const charts = new Set(
    workspace.projects.flatMap((project) => sourceDirectories(workspace, chartOf(project))),
  );
  return [...charts].filter(
    (directory) =>
      workspace.links.hasDownloads(directory) ||
      (new DownloadRecord(workspace.root, directory).exists() &&
        workspace.files.isFile(childPath(directory, 'Chart.yaml'))),
  );
}

/**
 * Fills the `charts/` folders of the given charts, and removes earlier downloads that they no longer name.
 * Paths, given and returned, are relative to the root.
 */
export async function downloadCharts(
  workspace: Workspace,
  charts: readonly string[],
  options: DownloadSettings = {},
): Promise<DownloadOutcome[]> {
  const recordOf = (chart: string): DownloadRecord => new DownloadRecord(workspace.root, relative(chart));
  const relative = (path: string): string => toWorkspacePath(workspace.root, path);
  const outcomes = await downloadDependencies(
    charts.map((directory) => resolve(workspace.root, directory)),
    {
      ...optionsFor(workspace, options),
      isProvided: (chart, dependency) =>
        workspace.links.standInFor(relative(chart), dependency) !== undefined,
      wasDownloaded: (archive, content) => recordOf(posix.join(archive, '../..')).has(archive, content),
      isCommitted: (archive) => ['tracked', 'unknown'].includes(gitStateOf(archive)),
    },
  );
  for (const { chartDirectory, written } of outcomes) remember(recordOf(chartDirectory), written);
  return outcomes.map(({ chartDirectory, written, kept, removed, spared, error }) => ({
    chartDirectory: relative(chartDirectory),
    written: written.map(relative),
    kept: kept.map(relative),
    removed: removed.map(relative),
    spared: spared?.map(relative),
    error: error?.location
      ? { ...error, location: { ...error.location, file: relative(error.location.file) } }
      : error,
  }));
}

/** A workspace whose root is read-only can do without the record. */
function remember(record: DownloadRecord, written: readonly string[]): void {
  try {
    record.update(written.filter((file) => file.endsWith('.tgz')));
  } catch (error) {
    if (!isSystemError(error, 'EACCES', 'EPERM', 'EROFS')) throw error;
  }
}

/** What a download did, a line for each file. */
export function describeDownload({
  written,
  removed,
  spared = [],
}: Pick<DownloadOutcome, 'written' | 'removed' | 'spared'>): string[] {
  return [
    ...written.map((file) => `Wrote ${file}`),
    ...removed.map((file) => `Removed ${file}`),
    ...spared.map(
      (file) =>
        `Kept ${file}, which git may hold. No dependency names it, but it is rendered until you \`git rm\` it.`,
    ),
  ];
}
