import { memoize } from '@nx-manifests/core';
import { readRange, type Comparison } from './range-reader';
import { parseVersion, type Version } from './version';

export interface Constraint {
  allows(version: Version): boolean;
}

/** `undefined` for text that Helm does not take as a range of versions. */
export const parseConstraint = memoize((text: string): Constraint | undefined => {
  const alternatives = readRange(text);
  return alternatives && { allows: (version) => alternatives.some((all) => passes(version, all)) };
});

/** False also when the version or the range is invalid. */
export function satisfies(versionText: string, rangeText: string): boolean {
  const version = parseVersion(versionText);
  return version !== undefined && (parseConstraint(rangeText)?.allows(version) ?? false);
}

/** `1.5.0-rc` passes `>=1.0.0-0 <2` but not `>=1.0.0 <2`: one of the bounds must be a pre-release too. */
function passes(version: Version, comparisons: readonly Comparison[]): boolean {
  if (version.prerelease && !comparisons.some(({ bound }) => bound.version.prerelease)) return false;
  return comparisons.every(({ operator, bound }) => operator(version, bound));
}
