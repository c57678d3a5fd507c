import type { NxJsonConfiguration, ProjectConfiguration } from '@nx/devkit';
import { ancestorsOf, childPath, unlessFaulty } from '@nx-manifests/core';
import { WorkspaceFiles } from '@nx-manifests/workspace';
import { manifestsMetadataOf } from './metadata';
import type { PluginOptions } from './options';
import { HookRecord } from './records';

// A plugin sees other plugins' projects only once all have been inferred. So those that lie around a chart
// are noted then, for the next inference.

interface InferredHosts {
  /** A note holds while the plugins and the names of the folder's files are the same. */
  readonly stamps: Readonly<Record<string, string>>;
  /** Whether the present graph was inferred without one of them. */
  readonly isNews: boolean;
  /** Whether, in the present graph, a chart's project has taken files from one of them. */
  readonly hasLostFiles: boolean;
}

export const inferredHosts = new HookRecord<InferredHosts>('hosts');

export function knownInferredRoots(
  files: WorkspaceFiles,
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): string[] {
  return Object.entries(inferredHosts.read(files.root, options)?.stamps ?? {})
    .filter(([folder, stamp]) => stampOf(files, folder, nxJson) === stamp)
    .map(([folder]) => folder);
}

/** Gives each pair of a project and a chart's project that has taken its files. */
export function noteInferredHosts(
  root: string,
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
  projects: Readonly<Record<string, ProjectConfiguration>>,
): { host: string; chart: string }[] {
  if ((nxJson.plugins?.length ?? 0) < 2) {
    if (inferredHosts.read(root, options))
      inferredHosts.write(root, options, { stamps: {}, isNews: false, hasLostFiles: false });
    return [];
  }
  const files = new WorkspaceFiles(root);
  const entries = Object.entries(projects);
  const others = new Map(
    entries.filter(([, project]) => !manifestsMetadataOf(project)).map(([name, { root }]) => [root, name]),
  );
  const stamps: Record<string, string> = {};
  const losses: { host: string; chart: string }[] = [];
  for (const [chart, project] of entries) {
    const directory = manifestsMetadataOf(project)?.directory;
    if (directory === undefined || (project.root === directory && isShared(files, project))) continue;
    for (const folder of ancestorsOf(directory).filter((above) => others.has(above))) {
      if (!files.isFile(childPath(folder, 'project.json'))) stamps[folder] ??= stampOf(files, folder, nxJson);
      if (project.root === directory) losses.push({ host: others.get(folder)!, chart });
    }
  }
  const before = inferredHosts.read(root, options)?.stamps ?? {};
  const isNews = Object.keys(stamps).some((folder) => stamps[folder] !== before[folder]);
  inferredHosts.write(root, options, { stamps, isNews, hasLostFiles: isNews && losses.length > 0 });
  return losses;
}

/** Whether the project would be there without us. */
function isShared(files: WorkspaceFiles, { root, targets = {}, tags = [] }: ProjectConfiguration): boolean {
  return (
    files.isFile(childPath(root, 'project.json')) ||
    tags.length > 0 ||
    Object.values(targets).some(({ executor = '' }) => !/^nx-manifests:|^nx:noop$/.test(executor))
  );
}

function stampOf(files: WorkspaceFiles, folder: string, { plugins }: NxJsonConfiguration): string {
  const entries = unlessFaulty(() => files.list(folder)) ?? [];
  return JSON.stringify([plugins, entries.filter(({ isDirectory }) => !isDirectory).map(({ name }) => name)]);
}
