import type { ExecutorContext } from '@nx/devkit';
import { pinKey } from '@nx-manifests/downloads';
import { catalogOf } from '@nx-manifests/releases';
import {
  downloadRemoteCharts,
  remoteChartsOf,
  type RemoteOutcome,
  type Workspace,
} from '@nx-manifests/workspace';
import { isGraphBehind } from '../../hooks/graph-lag';
import type { DepsMetadata } from '../../plugin/deps-target';
import { digestOf } from '../../plugin/given-files';
import type { Task } from '../batch';
import type { ChartDepsOptions } from './options';

/** Downloads the remote charts of the tasks' apps. Gives the outcomes by task. */
export async function downloadForApps(
  workspace: Workspace,
  tasks: readonly Task<ChartDepsOptions>[],
  context: ExecutorContext,
): Promise<Map<string, RemoteOutcome[]>> {
  const wanted = tasks
    .filter((task) => task.options.app !== undefined && !isStored(workspace, task, context))
    .map(({ id, options }) => ({
      id,
      charts: remoteChartsOf(catalogOf(workspace).byName.get(options.app!) ?? []),
    }));
  const { update, acceptDigest } = tasks[0]!.options;
  const all = wanted.flatMap(({ charts }) => charts);
  const outcomes = await downloadRemoteCharts(workspace, all, { update, acceptDigest });
  return new Map(
    wanted.map(({ id, charts }) => {
      const keys = charts.map(pinKey);
      return [id, outcomes.filter(({ chart }) => keys.includes(pinKey(chart)))];
    }),
  );
}

/** The usual case, told from the graph without reading any declaration. An archive's name ends in its digest. */
function isStored(
  { files }: Workspace,
  { project, target, options }: Task<ChartDepsOptions>,
  { projectsConfigurations }: ExecutorContext,
): boolean {
  const { archives } = (projectsConfigurations.projects[project]?.targets?.[target]?.metadata ??
    {}) as DepsMetadata;
  if (!archives || options.update || isGraphBehind()) return false;
  return archives.every((path) => path.endsWith(`-${digestOf(files.read(path) ?? '')}.tgz`));
}
