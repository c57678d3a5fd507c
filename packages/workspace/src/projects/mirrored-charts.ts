import { childPath, unlessFaulty } from '@nx-manifests/core';
import { isArchiveAddress, isWanted } from '@nx-manifests/downloads';
import { compareVersions, parseVersion, readChartMetadata } from '@nx-manifests/helm';
import { escapeGlob } from '../files/globs';
import type { WorkspaceFiles } from '../files/workspace-files';
import { mirroredFolder, type Mirror } from '../settings/mirrors';

/** A remote chart, as a release or a `Chart.yaml` asks for it. */
export interface ChartRequest {
  readonly repository?: string;
  readonly name: string;
  readonly version?: string;
}

export interface MirrorGlob {
  readonly directory: string;
  readonly pattern: string;
}

/** The charts in the folders that `mirrors` names: `<name>/`, `<name>-<version>/` or `<name>-<version>.tgz`. */
export class MirroredCharts {
  constructor(
    private readonly files: WorkspaceFiles,
    private readonly mirrors: readonly Mirror[],
  ) {}

  /** Where a copy would be. A name that is a path has none. */
  folderFor({ repository, name }: ChartRequest): string | undefined {
    if (!repository || this.mirrors.length === 0 || /[/\\]|^\.*$/.test(name)) return undefined;
    return mirroredFolder(this.mirrors, repository.replace(/[?#].*/, ''));
  }

  /** The newest copy that fits, or else `<name>/` of any version. */
  find(request: ChartRequest): string | undefined {
    const folder = this.folderFor(request);
    if (folder === undefined) return undefined;
    if (isArchiveAddress(request.repository!)) return this.isFile(folder) ? folder : undefined;
    const copies = this.versionedCopies(folder, request.name);
    const plain = childPath(folder, request.name);
    const hasPlain = this.isFile(childPath(plain, 'Chart.yaml'));
    if (hasPlain && copies.length > 0) {
      const version = unlessFaulty(() => readChartMetadata(this.files, plain))?.version;
      // A chart that cannot be read must fail the render, not give way to another version.
      if (version === undefined) return plain;
      copies.push({ path: plain, version });
    }
    const [newest] = copies
      .filter(({ version }) => isWanted(version, request.version || '*'))
      .sort((a, b) => compareVersions(parseVersion(b.version)!, parseVersion(a.version)!));
    return newest?.path ?? (hasPlain ? plain : undefined);
  }

  /** The files that decide what `find` gives: those that are there, and those that an exact version could have. */
  decidingFiles(request: ChartRequest): string[] {
    const folder = this.folderFor(request);
    if (folder === undefined) return [];
    if (isArchiveAddress(request.repository!)) return [folder];
    const { name } = request;
    const exact = exactVersion(request);
    const copies = [
      childPath(folder, name),
      ...(exact ? [`${name}-${exact}`, `${name}-${exact}.tgz`].map((copy) => childPath(folder, copy)) : []),
      ...this.versionedCopies(folder, name)
        .filter(({ version }) => isWanted(version, request.version || '*'))
        .map(({ path }) => path),
    ];
    return copies.map((path) => (path.endsWith('.tgz') ? path : childPath(path, 'Chart.yaml')));
  }

  /** For a range, the copies that are yet to come and could win. */
  decidingGlobs(request: ChartRequest): MirrorGlob[] {
    const folder = this.folderFor(request);
    if (folder === undefined || exactVersion(request) || isArchiveAddress(request.repository!)) return [];
    const stem = `${escapeGlob(request.name)}-[0-9v]*`;
    return [`${stem}.tgz`, `${stem}/Chart.yaml`].map((pattern) => ({ directory: folder, pattern }));
  }

  private versionedCopies(folder: string, name: string): { path: string; version: string }[] {
    return (unlessFaulty(() => this.files.list(folder)) ?? []).flatMap((entry) => {
      if (!entry.name.startsWith(`${name}-`)) return [];
      const path = childPath(folder, entry.name);
      const rest = entry.name.slice(name.length + 1);
      const version = entry.isDirectory ? rest : rest.replace(/\.tgz$/, '');
      if (!isFullVersion(version)) return [];
      const isChart = entry.isDirectory ? this.isFile(childPath(path, 'Chart.yaml')) : version !== rest;
      return isChart ? { path, version } : [];
    });
  }

  private isFile(path: string): boolean {
    return unlessFaulty(() => this.files.isFile(path)) ?? false;
  }
}

/** Whether a chart's path names an archive, present or not, and not a folder. */
export function isArchivePath(files: WorkspaceFiles, chart: string): boolean {
  return /\.(tgz|tar\.gz)$/.test(chart) && !unlessFaulty(() => files.entry(chart))?.isDirectory;
}

function exactVersion({ version = '' }: ChartRequest): string | undefined {
  return isFullVersion(version) ? version : undefined;
}

function isFullVersion(text: string): boolean {
  return /^v?\d+\.\d+\.\d+/.test(text) && parseVersion(text) !== undefined;
}
