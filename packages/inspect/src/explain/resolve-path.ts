import { nearest, UsageError, type Data } from '@nx-manifests/core';
import { childOf, formatPath, type Step } from '../compare/field-path';

const LISTED_KEYS = 20;

interface PathLookup {
  /** Whether anything is, or ever was, at the path. */
  exists(steps: readonly Step[]): boolean;
  at(steps: readonly Step[]): Data | undefined;
}

/** Finds the path that was meant: steps are joined where a key has dots that were not quoted. */
export function resolvePath(typed: readonly Step[], lookup: PathLookup, noun: string): Step[] {
  let furthest = { found: [] as Step[], rest: typed };
  function search(found: Step[], rest: readonly Step[]): Step[] | undefined {
    if (rest.length === 0) return found;
    if (rest.length < furthest.rest.length) furthest = { found, rest };
    for (let count = 1; count <= rest.length; count++) {
      const next = [...found, count === 1 ? rest[0]! : rest.slice(0, count).join('.')];
      const whole = lookup.exists(next) && search(next, rest.slice(count));
      if (whole) return whole;
    }
    return undefined;
  }
  const resolved = search([], typed);
  if (resolved) return resolved;
  throw new UsageError({
    code: 'unknown-path',
    message: `there is no ${noun} '${formatPath(typed)}'`,
    notes: nearbyNotes(furthest.found, furthest.rest, lookup.at(furthest.found)),
  });
}

function nearbyNotes(found: readonly Step[], rest: readonly Step[], parent: Data | undefined): string[] {
  const place = found.length > 0 ? `'${formatPath(found)}'` : 'the top level';
  if (parent === undefined) return [`${place} was deleted`];
  if (parent === null || typeof parent !== 'object') return [`${place} is neither a map nor a list`];
  const keys = Array.isArray(parent)
    ? parent.map((item, index) => String(childOf(item, 'name') ?? index))
    : [...parent.keys()].sort();
  const whole = nearest(rest.join('.'), keys);
  const guess = whole ?? nearest(String(rest[0]), keys);
  const more = keys.length > LISTED_KEYS ? ` and ${keys.length - LISTED_KEYS} more` : '';
  return [
    ...(guess ? [`did you mean '${formatPath([...found, guess, ...(whole ? [] : rest.slice(1))])}'?`] : []),
    keys.length > 0 ? `${place} has: ${keys.slice(0, LISTED_KEYS).join(', ')}${more}` : `${place} is empty`,
  ];
}
