import { DiagnosticError, writeAtomically } from '@nx-manifests/core';
import { accepts, type ChartDependency } from '@nx-manifests/helm';
import { rmSync } from 'node:fs';
import type { Subchart } from './charts-folder';
import type { DownloadOutcome } from '../options';

export type Changes = Pick<DownloadOutcome, 'written' | 'kept' | 'removed' | 'spared'>;

/**
 * Writes the wanted versions to `charts/`. Other versions of those charts are removed, unless a dependency in
 * `others` needs them.
 */
export function install(
  wanted: readonly Subchart[],
  present: readonly Subchart[],
  others: readonly ChartDependency[],
): Changes {
  const byPath = distinctByPath(wanted);
  const isManaged = ({ metadata: { name } }: Subchart): boolean =>
    wanted.some(({ metadata }) => metadata.name === name);
  const outdated = present
    .filter((subchart) => isManaged(subchart) && !byPath.has(subchart.path))
    .filter(({ metadata }) => !others.some((dependency) => accepts(dependency, metadata)));
  const folder = outdated.find(({ archive }) => !archive);
  if (folder) {
    const { name, version } = folder.metadata;
    const message = `this folder holds ${name} ${version}, but another version is needed; remove it`;
    throw new DiagnosticError({ code: 'dependency-version', message, location: { file: folder.path } });
  }

  const changes = {
    written: [] as string[],
    kept: [] as string[],
    removed: outdated.map(({ path }) => path),
  };
  for (const [path, subchart] of byPath) {
    const download = present.includes(subchart) ? undefined : subchart.archive;
    if (download) writeAtomically(path, download);
    changes[download ? 'written' : 'kept'].push(path);
  }
  for (const path of changes.removed) rmSync(path, { force: true });
  return changes;
}

function distinctByPath(wanted: readonly Subchart[]): Map<string, Subchart> {
  const byPath = new Map(wanted.map((subchart) => [subchart.path, subchart]));
  const clash = wanted.find(({ path, archive }) => archive && !byPath.get(path)?.archive?.equals(archive));
  if (!clash) return byPath;
  const message =
    'two repositories have different charts of this name and version, and charts/ can hold only one';
  throw new DiagnosticError({ code: 'dependency-clash', message, location: { file: clash.path } });
}
