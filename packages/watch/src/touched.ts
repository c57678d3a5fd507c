import { isWithin, remembered } from '@nx-manifests/core';
import type { Plan } from '@nx-manifests/render';
import { globMatcher } from '@nx-manifests/workspace';

/** Tells which plans have one of `paths` among their inputs. Apps share most globs, and each is tried once. */
export function touchedBy(paths: readonly string[]): (plan: Plan) => boolean {
  const matches = new Map<string, readonly string[]>();
  const matching = (glob: string): readonly string[] =>
    remembered(matches, glob, () => {
      // Compiling a glob costs far more than comparing its literal start.
      const start = /^[\w ./-]*/.exec(glob)![0];
      const near = paths.filter((path) => path.startsWith(start));
      return near.length > 0 ? near.filter(globMatcher([glob])) : near;
    });
  return ({ inputs: { include, exclude, outside } }) =>
    outside.some((place) => paths.some((path) => isWithin(path, place))) ||
    include.some((glob) =>
      matching(glob).some((path) => !exclude.some((other) => matching(other).includes(path))),
    );
}
