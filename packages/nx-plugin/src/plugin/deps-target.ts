import type { TargetConfiguration } from '@nx/devkit';
import { childPath, leadsOutside } from '@nx-manifests/core';
import {
  chartOf,
  escapeGlob,
  globIn,
  isChartSource,
  sourceDirectories,
  storedArchiveOf,
  type Workspace,
} from '@nx-manifests/workspace';
import { remotesOf } from './declarations';
import { fromRoot } from './filesets';
import type { Subject } from './subjects';

/** Kept in the target's metadata, which unlike its options is in no cache key. */
export interface DepsMetadata {
  /** Where the store holds the app's remote charts. Absent unless the lock pins them all. */
  readonly archives?: readonly string[];
}

/**
 * Downloads an app's remote charts, and the dependencies of its charts and their libraries. A batch fetches each
 * archive once. There is no target where nothing is remote.
 */
export function depsTarget(
  { folder, app, isDeclared, plans }: Subject,
  workspace: Workspace,
): TargetConfiguration | undefined {
  const places = [
    ...(folder ? [chartOf(folder)] : []),
    ...(isDeclared || !folder?.metadata ? plans : []).flatMap(({ release }) =>
      release.sources.filter(isChartSource),
    ),
  ];
  const charts = [...new Set(places.flatMap((place) => sourceDirectories(workspace, place)))].filter(
    (directory) => workspace.links.hasDownloads(directory),
  );
  const remotes = plans.flatMap(({ release }) => remotesOf(workspace, release));
  if (charts.length + remotes.length === 0) return undefined;
  const archives = [...new Set(remotes.map((remote) => storedArchiveOf(workspace, remote)))];
  const pinned: DepsMetadata = archives.every((path) => path !== undefined) ? { archives } : {};
  const inside = charts.filter((directory) => !leadsOutside(directory));
  const definitions = inside.map((directory) => globIn(directory, '{Chart,requirements}.{yaml,lock}'));
  return {
    executor: 'nx-manifests:chart-deps',
    cache: false,
    inputs: [...definitions.map(fromRoot), { externalDependencies: [] }],
    outputs: inside.map((directory) => fromRoot(`${escapeGlob(childPath(directory, 'charts'))}/*.tgz`)),
    options: { charts, ...(remotes.length > 0 && { app }) },
    metadata: {
      description: 'Downloads the remote charts and dependencies.',
      ...(remotes.length > 0 && pinned),
    },
  };
}
