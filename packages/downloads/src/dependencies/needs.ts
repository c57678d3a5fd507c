import { baseName, DiagnosticError } from '@nx-manifests/core';
import type { ChartDependency, ChartMetadata } from '@nx-manifests/helm';
import { legacyLockDigest, lockDigest, type Lock } from './lock';
import { aliasOf, type Remote } from './remote';

/** A dependency, with what the lock and Helm's settings add to it. */
export interface Need {
  readonly dependency: ChartDependency;
  /** The repository's URL, also where the chart names it by an alias such as `@stable`. */
  readonly repository: string;
  /** The locked version, or else the declared range. */
  readonly range: string;
}

export function needsOf(metadata: ChartMetadata, lock: Lock | undefined, remote: Remote): Need[] {
  const needs = metadata.dependencies.map((dependency, index): Need => {
    const pin = lock?.pins[index];
    const expanded = remote.expandAlias(dependency.repository ?? '');
    // If Helm on this machine does not know the alias, the URL is taken from the lock.
    const repository = (aliasOf(expanded) !== undefined && pin?.repository) || expanded;
    return { dependency, repository, range: pin?.version || dependency.version || '*' };
  });
  if (lock && !isInSync(lock, metadata, needs)) {
    throw new DiagnosticError({
      code: 'stale-lock',
      message: `${baseName(lock.file)} is out of sync with the dependencies in ${baseName(metadata.dependenciesFile ?? '')}`,
      location: { file: lock.file },
      notes: ['run `nx-manifests deps --update` to write it again'],
    });
  }
  return needs;
}

export function expandedDependencies(needs: readonly Need[]): ChartDependency[] {
  return needs.map(({ dependency, repository }) => ({ ...dependency, repository }));
}

function isInSync(
  { digest, pins }: Lock,
  { apiVersion, dependencies }: ChartMetadata,
  needs: Need[],
): boolean {
  if (dependencies.some(({ name }, index) => pins[index]?.name !== name)) return false;
  if (digest === lockDigest(expandedDependencies(needs), pins)) return true;
  return apiVersion === 'v1' && digest === legacyLockDigest(dependencies);
}
