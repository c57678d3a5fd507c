import { catalogOf } from './catalog';
import {
  chartsWithDownloads,
  downloadCharts,
  chartFoldersToFill,
  downloadRemoteCharts,
  pruneStore,
  remoteChartsOf,
  type DownloadSettings,
  type Release,
  type RemoteOutcome,
  type Workspace,
} from '@nx-manifests/workspace';
import { pinKey, type DownloadOutcome, type StoreChanges } from '@nx-manifests/downloads';

export interface Downloads {
  /** One for each remote chart and version. */
  readonly remotes: readonly RemoteOutcome[];
  /** One for each chart whose `charts/` was looked at. */
  readonly dependencies: readonly DownloadOutcome[];
}

export interface WorkspaceDownloads extends Downloads {
  /** What went because nothing uses it. */
  readonly pruned?: StoreChanges;
  /** As it is after the downloads. */
  readonly workspace: Workspace;
}

/**
 * Downloads what these releases need: their remote charts, and the remote dependencies of their other charts. No other
 * entry of the lock changes. `workspace` does not see the new files.
 */
export async function downloadForReleases(
  workspace: Workspace,
  releases: readonly Release[],
  options: DownloadSettings = {},
): Promise<Downloads> {
  return {
    remotes: await downloadRemoteCharts(workspace, remoteChartsOf(releases), options),
    dependencies: await downloadCharts(workspace, chartFoldersToFill(workspace, releases), options),
  };
}

/** Downloads all that a workspace needs. A downloaded chart may declare further releases, so it goes in rounds. */
export async function downloadAll(
  open: () => Workspace,
  options: DownloadSettings = {},
): Promise<WorkspaceDownloads> {
  const remotes: RemoteOutcome[] = [];
  const dependencies: DownloadOutcome[] = [];
  for (let workspace = open(); ; workspace = open()) {
    const { releases, isComplete } = catalogOf(workspace);
    const wanted = remoteChartsOf(releases);
    const doneRemotes = new Set(remotes.map(({ chart }) => pinKey(chart)));
    const doneCharts = new Set(dependencies.map(({ chartDirectory }) => chartDirectory));
    const charts = new Set([...chartsWithDownloads(workspace), ...chartFoldersToFill(workspace, releases)]);
    const stored = await downloadRemoteCharts(
      workspace,
      wanted.filter((chart) => !doneRemotes.has(pinKey(chart))),
      options,
    );
    const filled = await downloadCharts(
      workspace,
      [...charts].filter((chart) => !doneCharts.has(chart)),
      options,
    );
    remotes.push(...stored);
    dependencies.push(...filled);
    if ([...stored, ...filled].some(({ written, removed }) => written.length + removed.length > 0)) continue;

    // A fault may hide a release that still uses an entry.
    const isSound =
      isComplete &&
      !releases.some(({ fault }) => fault) &&
      ![...remotes, ...dependencies].some(({ error }) => error);
    const pruned = isSound ? await pruneStore(workspace, wanted, options) : undefined;
    return { remotes, dependencies, pruned, workspace };
  }
}
