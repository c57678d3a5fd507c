import { isUndeclared, type ChartDependency } from '@nx-manifests/helm';
import { rmSync } from 'node:fs';
import type { Subchart } from './charts-folder';
import type { Changes } from './install';
import type { Pin } from './lock';
import type { DownloadOptions } from '../options';

/**
 * The contents of a chart's `charts/`, its current dependencies, and the dependencies in the lock that an
 * update replaces.
 */
interface Holdings {
  readonly present: readonly Subchart[];
  readonly dependencies: readonly ChartDependency[];
  readonly oldPins: readonly Pin[];
}

/**
 * Removes the archives of dependencies that the chart no longer has. Otherwise they would still be rendered,
 * as Helm renders every archive in `charts/`.
 */
export function removeLeftovers(
  changes: Changes,
  { present, dependencies, oldPins }: Holdings,
  { wasDownloaded, isCommitted }: DownloadOptions,
): Changes {
  const all = present.map(({ metadata }) => metadata);
  const leftovers = present
    .filter(({ path }) => ![...changes.written, ...changes.kept, ...changes.removed].includes(path))
    .filter(({ metadata }) => isUndeclared(metadata, dependencies, all))
    .filter(
      ({ path, archive, metadata }) =>
        archive &&
        (wasDownloaded?.(path, archive) ||
          oldPins.some((pin) => pin.repository && pin.name === metadata.name)),
    )
    .map(({ path }) => path);
  const spared = leftovers.filter((path) => isCommitted?.(path));
  const removed = leftovers.filter((path) => !spared.includes(path));
  for (const path of removed) rmSync(path, { force: true });
  return { ...changes, removed: [...changes.removed, ...removed], ...(spared.length > 0 && { spared }) };
}
