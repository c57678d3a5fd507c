import { ancestorsOf, isWithin, remembered } from '@nx-manifests/core';
import { inputMatcher, signatureOf, type Plan } from '@nx-manifests/render';
import { posix } from 'node:path';

/** Says whether two plans of one app and environment can render differently, given the files that differ. */
export function affectedBy(changed: readonly string[]): (base?: Plan, work?: Plan) => boolean {
  const changedAt = new Map<string, string[]>();
  for (const path of changed) {
    for (const place of [path, ...ancestorsOf(path)]) remembered(changedAt, place, () => []).push(path);
  }

  function readsChange({ inputs }: Plan): boolean {
    if (inputs.outside.some((place) => changed.some((path) => isWithin(path, place)))) return true;
    // Compiling globs is slow, so first check whether any changed file is under one of the plan's folders.
    const near = [...new Set(inputs.include.map(literalPart))].flatMap((place) => changedAt.get(place) ?? []);
    return near.length > 0 && near.some(inputMatcher(inputs));
  }

  return (base, work) =>
    !base || !work || signatureOf(base) !== signatureOf(work) || readsChange(work) || readsChange(base);
}

/** The file that a glob names, or the deepest folder that holds all that it matches. */
function literalPart(glob: string): string {
  const special = glob.search(/[*?[\]{}()!+@\\]/);
  return special < 0 ? glob : posix.dirname(`${glob.slice(0, special)}_`);
}
