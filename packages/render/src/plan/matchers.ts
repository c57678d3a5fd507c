import { childPath, isWithin, once } from '@nx-manifests/core';
import { globMatcher } from '@nx-manifests/workspace';
import type { PlanInputs, ReadPlaces } from './inputs';

export function inputMatcher({
  include,
  exclude,
}: Pick<PlanInputs, 'include' | 'exclude'>): (path: string) => boolean {
  const isIncluded = globMatcher(include);
  const isExcluded = globMatcher(exclude);
  return (path) => isIncluded(path) && !isExcluded(path);
}

/**
 * Whether a file lies in the plan's charts, and is not withheld from them. A template could then read it in a way
 * that the scan behind `include` cannot see, such as by printing its whole context.
 */
export function reachMatcher({
  folders,
  inputs,
}: Pick<ReadPlaces, 'folders'> & { readonly inputs: PlanInputs }): (path: string) => boolean {
  const exclusions = once(() => globMatcher(inputs.exclude));
  const holds = (directory: string, path: string): boolean =>
    isWithin(path, directory) && !isWithin(path, childPath(directory, 'layers'));
  return (path) => folders.some(({ directory }) => holds(directory, path)) && !exclusions()(path);
}
