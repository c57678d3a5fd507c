import { downloadDependencies, type DownloadOptions, type DownloadOutcome } from '@nx-manifests/helm';
import { resolve } from 'node:path';
import { toWorkspacePath } from './files/paths';
import { sourceDirectories } from './plan/sources';
import type { Workspace } from './workspace';

/** Every chart that the workspace reads in place and that has something to download. */
export function chartsWithDownloads(workspace: Workspace): string[] {
  const charts = new Set(workspace.projects.flatMap((project) => sourceDirectories(workspace, project)));
  return [...charts].filter((directory) => workspace.links.hasDownloads(directory));
}

/** Fills the `charts/` folders of the given charts. Paths, given and returned, are relative to the root. */
export async function downloadCharts(
  workspace: Workspace,
  charts: readonly string[],
  options: Pick<DownloadOptions, 'update' | 'onProgress'> = {},
): Promise<DownloadOutcome[]> {
  const relative = (path: string): string => toWorkspacePath(workspace.root, path);
  const outcomes = await downloadDependencies(
    charts.map((directory) => resolve(workspace.root, directory)),
    {
      ...options,
      isProvided: (chart, dependency) =>
        workspace.links.standInFor(relative(chart), dependency) !== undefined,
    },
  );
  return outcomes.map(({ chartDirectory, written, kept, removed, error }) => ({
    chartDirectory: relative(chartDirectory),
    written: written.map(relative),
    kept: kept.map(relative),
    removed: removed.map(relative),
    error: error?.location
      ? { ...error, location: { ...error.location, file: relative(error.location.file) } }
      : error,
  }));
}

/** What a download did, a line for each file. */
export function describeDownload({ written, removed }: DownloadOutcome): string[] {
  return [...written.map((file) => `Wrote ${file}`), ...removed.map((file) => `Removed ${file}`)];
}
