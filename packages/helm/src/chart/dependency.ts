import { joinPath } from '../paths';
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

export function isRemote({ repository }: ChartDependency): boolean {
  return repository !== undefined && !repository.startsWith('file://');
}

/** `import-values` as pairs of paths. */
export function importPaths({ importValues }: ChartDependency): { child: string; parent: string }[] {
  return importValues.map((entry) =>
    typeof entry === 'string' ? { child: `exports.${entry}`, parent: '.' } : entry,
  );
}
