import type { Data } from '@nx-manifests/layers';
import { UsageError } from '../error';
import { nearest } from '../suggest';

/** A map's key, or a list's item by its index, its name or `field=value`. */
export type Step = string | number;

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const STEP = new RegExp(String.raw`\.?(?:\[(${QUOTED}|[^\]]+)\]|(${QUOTED})|((?:[^.[\\]|\\.)+))`, 'ys');
const LISTED_KEYS = 20;

/** Reads `a.b[0].c`. A key with dots may be written `a["b.c"]`, `a."b.c"` or `a.b\.c`. */
export function parsePath(text: string): Step[] {
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const [, bracketed, quoted, bare] = STEP.exec(text) ?? failToRead(text);
    const word = bracketed ?? quoted ?? '';
    if (bare !== undefined) steps.push(bare.replace(/\\(.)/gs, '$1'));
    else if (/^\d+$/.test(word)) steps.push(Number(word));
    else if (word.startsWith('"')) steps.push(word.slice(1, -1).replace(/\\(.)/gs, '$1'));
    else steps.push(word.replace(/^'(.*)'$/s, '$1'));
  }
  return steps;
}

function failToRead(text: string): never {
  const notes = ['paths look like image.tag, ports[0].name, env[HOME] or labels["example.com/team"]'];
  throw new UsageError({ code: 'invalid-path', message: `cannot read the path '${text}'`, notes });
}

export function withKey(path: string, key: string): string {
  if (!/^[\w*-]+$/.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path === '' ? key : `${path}.${key}`;
}

export function withItem(path: string, item: Step): string {
  const isPlain = typeof item === 'number' || /^(?!\d+$)[^\s"'[\]]+$/.test(item);
  return `${path}[${isPlain ? item : JSON.stringify(item)}]`;
}

export function formatPath(steps: readonly Step[]): string {
  return steps.reduce<string>(
    (path, step) => (typeof step === 'number' ? withItem(path, step) : withKey(path, step)),
    '',
  );
}

/** -1 if the list has no such item. */
export function indexIn(list: readonly Data[], step: Step): number {
  if (typeof step === 'number') return step < list.length ? step : -1;
  const find = (field: string, value: string): number =>
    list.findIndex((item) => item instanceof Map && item.has(field) && String(item.get(field)) === value);
  const named = find('name', step);
  if (named >= 0) return named;
  if (/^\d+$/.test(step)) return indexIn(list, Number(step));
  const [, field, value = ''] = /^(\w+)=(.*)$/s.exec(step) ?? [];
  return field ? find(field, value) : -1;
}

export function childOf(data: Data | undefined, step: Step): Data | undefined {
  if (Array.isArray(data)) return data[indexIn(data, step)];
  return data instanceof Map ? data.get(String(step)) : undefined;
}

export function dataAt(data: Data | undefined, steps: readonly Step[]): Data | undefined {
  return steps.reduce(childOf, data);
}

export interface PathLookup {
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
