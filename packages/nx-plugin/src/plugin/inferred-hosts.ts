import type { NxJsonConfiguration, ProjectConfiguration } from '@nx/devkit';
import { ancestorsOf, childPath, unlessFaulty } from '@nx-manifests/core';
import { WorkspaceFiles } from '@nx-manifests/workspace';
import { manifestsMetadataOf } from './metadata';
import type { PluginOptions } from './options';
import { HookRecord } from './records';

// A plugin sees other plugins' projects only after all inference is done. So projects that contain a chart
// (hosts) are recorded at that point, and the next inference uses the record.

interface InferredHosts {
  /** A record is valid while the plugins and the file names in the host's folder stay the same. */
  readonly stamps: Readonly<Record<string, string>>;
  /** Whether a host was found that was not known when the current graph was inferred. */
  readonly isNews: boolean;
  /** Whether, in the current graph, a chart's project has taken files from a host. */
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

/** Records the hosts. Returns each host that lost files, paired with the chart's project that took them. */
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

/** Whether the project would exist without this plugin. */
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
