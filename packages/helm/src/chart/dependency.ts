import { joinPath } from '@nx-manifests/core';
import { satisfies } from '../semver';
import type { ChartDependency, ChartMetadata } from './metadata';

/** The folder that a `file://` dependency names, or `undefined` for any other. */
export function linkTarget(chartDirectory: string, { repository }: ChartDependency): string | undefined {
  if (!repository?.startsWith('file://')) return undefined;
  return joinPath(chartDirectory, repository.slice('file://'.length).replaceAll('\\', '/'));
}

export function accepts({ name, version }: ChartDependency, found: ChartMetadata): boolean {
  return found.name === name && (!version || satisfies(found.version, version));
}

/**
 * Whether no dependency declares this subchart. A subchart with a declared name but another version counts as
 * undeclared only if `siblings` also has the right version.
 */
export function isUndeclared(
  subchart: ChartMetadata,
  dependencies: readonly ChartDependency[],
  siblings: readonly ChartMetadata[],
): boolean {
  return dependencies.every(
    (dependency) =>
      dependency.name !== subchart.name ||
      (!accepts(dependency, subchart) && siblings.some((sibling) => accepts(dependency, sibling))),
  );
}

export function isRemote({ repository }: ChartDependency): boolean {
  return repository !== undefined && !repository.startsWith('file://');
}

/** `import-values` as pairs of paths. */
export function importPaths({ importValues }: ChartDependency): { child: string; parent: string }[] {
  return importValues.map((entry) =>
    typeof entry === 'string' ? { child: `exports.${entry}`, parent: '.' } : entry,
  );
}
