import {
  compareVersions,
  linkTarget,
  parseVersion,
  readChartMetadata,
  satisfies,
  type ChartDependency,
  type ChartMetadata,
} from '@nx-manifests/helm';
import { diagnosticOf } from '../error';
import type { WorkspaceFiles } from '../files/workspace-files';
import type { ProjectFolder } from './project';

/** Says where each dependency of a chart comes from, by metadata alone: no chart is loaded for it. */
export class ChartLinks {
  private readonly metadata = new Map<string, ChartMetadata | undefined>();
  private readonly linkable = new Map<string, ProjectFolder[]>();

  constructor(
    private readonly files: WorkspaceFiles,
    folders: readonly ProjectFolder[],
    linksWorkspaceCharts: boolean,
  ) {
    for (const folder of folders) {
      this.metadata.set(folder.directory, folder.metadata);
      if (linksWorkspaceCharts && folder.metadata) {
        this.linkable.set(folder.ownName, [...(this.linkable.get(folder.ownName) ?? []), folder]);
      }
    }
  }

  /** The folders that a chart reads in place, in the order declared. */
  linkedFrom(directory: string): string[] {
    return this.dependenciesOf(directory).flatMap(
      (dependency) => linkTarget(directory, dependency) ?? this.standInFor(directory, dependency) ?? [],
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

  /** With `linkWorkspaceCharts`, the newest workspace chart that satisfies a remote dependency. */
  standInFor(directory: string, dependency: ChartDependency): string | undefined {
    if (!isRemote(dependency)) return undefined;
    const versionOf = (folder: ProjectFolder): string => folder.metadata?.version ?? '';
    return this.linkable
      .get(dependency.name)
      ?.filter(
        (folder) => folder.directory !== directory && satisfies(versionOf(folder), dependency.version || '*'),
      )
      .sort((a, b) => compareVersions(parseVersion(versionOf(b))!, parseVersion(versionOf(a))!))[0]
      ?.directory;
  }

  private remoteDependenciesOf(directory: string): ChartDependency[] {
    return this.dependenciesOf(directory).filter(isRemote);
  }

  private dependenciesOf(directory: string): readonly ChartDependency[] {
    if (!this.metadata.has(directory)) this.metadata.set(directory, this.readMetadata(directory));
    return this.metadata.get(directory)?.dependencies ?? [];
  }

  private readMetadata(directory: string): ChartMetadata | undefined {
    try {
      return readChartMetadata(this.files, directory);
    } catch (error) {
      // Loading the chart meets the same fault, and reports it with the chain that led there.
      diagnosticOf(error);
      return undefined;
    }
  }
}

function isRemote({ repository }: ChartDependency): boolean {
  return !!repository && !repository.startsWith('file://');
}
