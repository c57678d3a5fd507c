import { childPath, remembered, unlessFaulty } from '@nx-manifests/core';
import {
  compareVersions,
  isRemote,
  linkTarget,
  parseVersion,
  readChartMetadata,
  satisfies,
  type ChartDependency,
  type ChartMetadata,
} from '@nx-manifests/helm';
import { posix } from 'node:path';
import type { WorkspaceFiles } from '../files/workspace-files';
import type { WorkspaceSettings } from '../settings/workspace-settings';
import { isArchivePath, MirroredCharts } from './mirrored-charts';
import type { ProjectFolder } from './project';

/** Says where each dependency of a chart comes from, by metadata alone: no chart is loaded for it. */
export class ChartLinks {
  readonly mirrored: MirroredCharts;
  private readonly metadata = new Map<string, ChartMetadata | undefined>();
  private readonly linkable = new Map<string, ProjectFolder[]>();

  constructor(
    private readonly files: WorkspaceFiles,
    folders: readonly ProjectFolder[],
    { linkWorkspaceCharts, mirrors }: WorkspaceSettings,
  ) {
    this.mirrored = new MirroredCharts(files, mirrors);
    for (const folder of folders) {
      this.metadata.set(folder.directory, folder.metadata);
      if (!linkWorkspaceCharts || !files.isFile(childPath(folder.directory, 'Chart.yaml'))) continue;
      // By its folder's name too: an edit to the name in its Chart.yaml must still reach its users.
      for (const name of new Set([chartNameOf(folder), posix.basename(folder.directory)])) {
        remembered(this.linkable, name, () => []).push(folder);
      }
    }
  }

  /** The folders that a chart reads in place, in the order declared. */
  linkedFrom(directory: string): string[] {
    return this.dependenciesOf(directory)
      .flatMap(
        (dependency) => linkTarget(directory, dependency) ?? this.standInFor(directory, dependency) ?? [],
      )
      .filter((path) => !isArchivePath(this.files, path));
  }

  /** The same, without the copies in mirrors. */
  ownLinksFrom(directory: string): string[] {
    return this.dependenciesOf(directory).flatMap(
      (dependency) =>
        linkTarget(directory, dependency) ?? this.workspaceChartFor(directory, dependency) ?? [],
    );
  }

  hasDownloads(directory: string): boolean {
    return this.remoteDependenciesOf(directory).some((dependency) => !this.standInFor(directory, dependency));
  }

  /** The charts whose version decides whether they stand in for one of this chart's dependencies. */
  candidatesFor(directory: string): string[] {
    return this.remoteDependenciesOf(directory).flatMap(({ name }) =>
      (this.linkable.get(name) ?? []).map((folder) => folder.directory),
    );
  }

  /** The folder or archive that is read in place of a remote dependency's download. */
  standInFor(directory: string, dependency: ChartDependency): string | undefined {
    if (!isRemote(dependency)) return undefined;
    const found = this.workspaceChartFor(directory, dependency) ?? this.mirrored.find(dependency);
    // A chart that wraps a remote one often has its name.
    return found === directory ? undefined : found;
  }

  remoteDependenciesOf(directory: string): ChartDependency[] {
    return this.dependenciesOf(directory).filter(isRemote);
  }

  /** With `linkWorkspaceCharts`, the newest workspace chart that satisfies a remote dependency. */
  private workspaceChartFor(directory: string, dependency: ChartDependency): string | undefined {
    if (!isRemote(dependency)) return undefined;
    const named = (this.linkable.get(dependency.name) ?? []).filter(
      (folder) => chartNameOf(folder) === dependency.name && folder.directory !== directory,
    );
    // A chart that cannot be read must fail the render, not give way to an old archive.
    const broken = named.find(({ metadata }) => !metadata);
    if (broken) return broken.directory;
    const versionOf = (folder: ProjectFolder): string => folder.metadata?.version ?? '';
    return named
      .filter((folder) => satisfies(versionOf(folder), dependency.version || '*'))
      .sort((a, b) => compareVersions(parseVersion(versionOf(b))!, parseVersion(versionOf(a))!))[0]
      ?.directory;
  }

  private dependenciesOf(directory: string): readonly ChartDependency[] {
    if (!this.metadata.has(directory)) {
      const metadata = unlessFaulty(() => readChartMetadata(this.files, directory));
      this.metadata.set(directory, metadata);
    }
    return this.metadata.get(directory)?.dependencies ?? [];
  }
}

function chartNameOf({ metadata, directory }: ProjectFolder): string {
  return metadata?.name ?? posix.basename(directory);
}
