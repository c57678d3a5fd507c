import { isWithin, remembered } from '@nx-manifests/core';
import type { Plan } from '@nx-manifests/render';
import { globMatcher } from '@nx-manifests/workspace';

/** Tells which plans have one of `paths` among their inputs. */
export function touchedBy(paths: readonly string[]): (plan: Plan) => boolean {
  const matching = matcherFor(paths);
  return ({ inputs: { include, exclude, outside } }) =>
    outside.some((place) => paths.some((path) => isWithin(path, place))) ||
    include.some((glob) =>
      matching(glob).some((path) => !exclude.some((other) => matching(other).includes(path))),
    );
}

/** Whether one of `paths` is among the files that declare the plans' releases. */
export function touchesDeclaration(paths: readonly string[], plans: Iterable<Plan>): boolean {
  const matching = matcherFor(paths);
  // A parent's children share one list.
  const lists = new Set([...plans].map(({ release }) => release.lineage?.globs));
  return [...lists].some((globs) => globs?.some((glob) => matching(glob).length > 0));
}

/** Gives those of `paths` that a glob matches. Apps share most globs, and each is tried once. */
function matcherFor(paths: readonly string[]): (glob: string) => readonly string[] {
  const matches = new Map<string, readonly string[]>();
  return (glob) =>
    remembered(matches, glob, () => {
      // Compiling a glob costs far more than comparing its literal start.
      const start = /^[\w ./-]*/.exec(glob)![0];
      const near = paths.filter((path) => path.startsWith(start));
      return near.length > 0 ? near.filter(globMatcher([glob])) : near;
    });
}
