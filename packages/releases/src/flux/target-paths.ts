import { fingerprint, unlessFaulty, type Data } from '@nx-manifests/core';
import { applySetFlags, mergeValues, parseValues, type Dict, type Value } from '@nx-manifests/helm';
import { toDataMap, type InlineEntry, type SetEntry } from '@nx-manifests/workspace';
import { isDeepStrictEqual } from 'node:util';

type Entry = InlineEntry | SetEntry;

export interface Order {
  /** Applied one after the other, they give what Flux gives. */
  readonly entries: Entry[];
  /** Those that `values` undoes. */
  readonly lost: SetEntry[];
}

/**
 * Flux's documentation says that a `targetPath` overrides `values`. In fact Flux merges `values` in before each such entry,
 * and once more at the end. So the entry wins only if it changes a map or a list that the merge has shared with `values`.
 */
export function inFluxOrder(entries: readonly Entry[], inline: InlineEntry): Order {
  const sets = entries.filter((entry) => entry.kind === 'set');
  if (sets.length === 0) return { entries: [...entries, inline], lost: [] };
  const late: Entry[] = [];
  const lost: SetEntry[] = [];
  let own = parseValues(Buffer.from(inline.text), inline.origin.location.file);
  let merged: Dict = new Map();
  for (const entry of entries) {
    const before: Dict = entry.kind === 'set' ? mergeValues(merged, own) : merged;
    const after = applied(before, entry);
    // The render meets the same fault, and reports it.
    if (!after) return { entries: [inlineOf(before, inline), entry], lost };
    merged = after;
    if (entry.kind !== 'set') continue;
    const changed = withSharedChanges(own, before, after, /^[^=]*\[/.test(entry.text));
    if (changed !== own) late.push(entry);
    else if (isUndone(own, before, after)) lost.push(entry);
    own = changed;
  }

  const result = inlineOf(mergeValues(merged, own), inline);
  const givesResult = (steps: readonly Entry[]): boolean => {
    const values = steps.reduce<Dict | undefined>((lower, each) => lower && applied(lower, each), new Map());
    return !!values && isDeepStrictEqual(JSON.parse(jsonOf(toDataMap(values))), JSON.parse(result.text));
  };
  // Entries of their own let `explain` say where a value came from, and keep the whole numbers that JSON does not have.
  const ordered = [...entries.filter((entry) => !late.includes(entry)), inline, ...late];
  return {
    entries: givesResult(ordered)
      ? ordered
      : [result, ...sets.filter((entry) => givesResult([result, entry]))],
    lost,
  };
}

function applied(lower: Dict, entry: Entry): Dict | undefined {
  return unlessFaulty(() =>
    entry.kind === 'inline'
      ? mergeValues(lower, parseValues(Buffer.from(entry.text), ''))
      : applySetFlags(lower, { [entry.flag]: [entry.text] }, () => undefined),
  );
}

function inlineOf(values: Dict, { origin }: InlineEntry): InlineEntry {
  return { kind: 'inline', text: jsonOf(toDataMap(values)), origin };
}

/** With the characters escaped that YAML takes for line breaks or refuses. */
export function jsonOf(values: Data): string {
  return fingerprint(values).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Gives `own` itself if nothing that it shares with `before` has changed. */
function withSharedChanges(own: Dict, before: Dict, after: Dict, hasIndex: boolean): Dict {
  const changes = [...own].flatMap(([key, value]): [string, Value][] => {
    const [old, fresh] = [before.get(key), after.get(key)];
    if (old === fresh) return [];
    if (value instanceof Map && old instanceof Map && fresh instanceof Map) {
      const inner = value === old ? fresh : withSharedChanges(value, old, fresh, hasIndex);
      return inner === value ? [] : [[key, inner]];
    }
    // Go makes a new list for one that grows.
    const isInPlace = hasIndex && Array.isArray(old) && Array.isArray(fresh) && old.length === fresh.length;
    return isInPlace ? [[key, fresh]] : [];
  });
  return changes.length > 0 ? new Map([...own, ...changes]) : own;
}

function isUndone(own: Dict, before: Dict, after: Dict): boolean {
  return [...own].some(([key, value]) => {
    const [old, fresh] = [before.get(key), after.get(key)];
    if (old === fresh) return false;
    return (
      !(value instanceof Map && old instanceof Map && fresh instanceof Map) || isUndone(value, old, fresh)
    );
  });
}
