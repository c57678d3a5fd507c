import { satisfies } from '../semver';
import type { ChartDependency, ChartMetadata } from './metadata';
import { resolvePath } from './paths';

/** The folder that a `file://` dependency names, or `undefined` for any other. */
export function linkTarget(chartDirectory: string, { repository }: ChartDependency): string | undefined {
  if (!repository?.startsWith('file://')) return undefined;
  return resolvePath(chartDirectory, repository.slice('file://'.length).replaceAll('\\', '/'));
}

export function accepts({ name, version }: ChartDependency, found: ChartMetadata): boolean {
  return found.name === name && (!version || satisfies(found.version, version));
}
