import { describeType, fieldAt, scalarText, type Data, type DataMap } from '@nx-manifests/core';
import { flattenEnv } from './edn-env';
import { envEntry } from './env-entry';
import { entrySite, pathOf, type Site } from './site';
import { Replacement, unmarked, type Value, type ValueMap } from './value';

type Merge = (base: Data | undefined, over: Value, site: Site) => Data;

interface Item {
  /** The item's key, if it was written in a map. It can differ from `name`, to mount one volume twice. */
  readonly key?: string;
  data: Data;
}

/**
 * The map keys of each merged list's items. A map becomes a list in its first merge, but later files still
 * refer to the items by these keys. An entry is written once, when its list is created.
 */
const itemKeys = new WeakMap<Data[], (string | undefined)[]>();

/** Merges a list, or a map from name to entry, over a list of named things. */
export function mergeNamedList(base: Data[], over: Value[] | ValueMap, site: Site, merge: Merge): Data[] {
  const keys = itemKeys.get(base);
  const before = base.map((data, index) => ({ key: keys?.[index], data }));
  const items = Array.isArray(over)
    ? addItems(before, over, site, merge)
    : mergeByName(before, over, site, merge);
  const list = items.map(({ data }) => data);
  itemKeys.set(
    list,
    items.map(({ key }) => key),
  );
  return list;
}

/** The index of the item with this map key or, for an item without a key, with this `name`. */
export function indexOfName(list: Data[], name: string): number {
  const keys = itemKeys.get(list);
  return list.findIndex((data, index) => nameOf({ key: keys?.[index], data }) === name);
}

function nameOf({ key, data }: Item): Data | undefined {
  return key ?? fieldAt(data, 'name');
}

function groupByName(items: Item[]): Map<Data | undefined, Item[]> {
  const groups = new Map<Data | undefined, Item[]>();
  for (const item of items) {
    const group = groups.get(nameOf(item));
    if (group) group.push(item);
    else groups.set(nameOf(item), [item]);
  }
  return groups;
}

function mergeByName(items: Item[], over: ValueMap, site: Site, merge: Merge): Item[] {
  const groups = groupByName(items);
  const deleted = new Set<Item>();
  for (const { name, value, at } of namedEntries(over, site, [...groups.keys()])) {
    const matches = groups.get(name)?.filter((item) => !deleted.has(item)) ?? [];
    if (unmarked(value) === null) {
      for (const item of matches) deleted.add(item);
      continue;
    }
    if (matches.length === 0) {
      const item = { key: name, data: null };
      items.push(item);
      matches.push(item);
      groups.set(name, matches);
    }
    const entry = toEntry(unmarked(value) ?? null, at, site);
    for (const item of matches) {
      const base = value instanceof Replacement || item.data === null ? new Map([['name', name]]) : item.data;
      item.data = merge(base, entry, at);
    }
  }
  return items.filter((item) => !deleted.has(item));
}

export interface NamedEntry {
  readonly name: string;
  readonly value: Value;
  readonly at: Site;
}

function namedEntries(over: ValueMap, site: Site, existingNames: unknown[]): NamedEntry[] {
  const keywords = site.source?.keywords;
  if (keywords && site.place?.list === 'env') return flattenEnv(over, site, keywords, existingNames);
  // The key becomes the item's `name`, so an EDN keyword keeps its spelling instead of becoming camelCase.
  return [...over].map(([key, value]) => ({
    name: keywords?.get(key) ?? key,
    value,
    at: entrySite(site, key),
  }));
}

function toEntry(value: Value, at: Site, list: Site): Value {
  const isEnv = list.place?.list === 'env';
  if (value instanceof Map) return isEnv ? envEntry(value, at) : value;
  if (isEnv && scalarText(value) !== undefined) return envEntry(new Map([['value', value]]), at);
  const wanted = isEnv ? 'a scalar or a map' : 'a map';
  const message = `an entry of ${list.key} must be ${wanted}, but '${at.key}' is ${describeType(value)}`;
  return at.source?.fail(pathOf(at), 'invalid-entry', message) ?? value;
}

/** Appends the items. An item is merged instead if an earlier map defined an entry with the same name. */
function addItems(items: Item[], over: Value[], site: Site, merge: Merge): Item[] {
  const groups = groupByName(items);
  over.forEach((value, index) => {
    const at = entrySite(site, index);
    const data = merge(undefined, value, at);
    const name = fieldAt(data, 'name');
    const twin =
      name === undefined ? undefined : groups.get(name)?.find((item) => isSameThing(item, data, site));
    if (twin?.key !== undefined) {
      const entry = value instanceof Map && site.place?.list === 'env' ? envEntry(value, at) : value;
      twin.data = merge(twin.data, entry, at);
      return;
    }
    if (twin) {
      const message = `${site.key} now has two items of one name, because lists concatenate`;
      at.source?.warn(
        pathOf(at),
        'repeated-name',
        message,
        'to merge by name, write a map from name to entry',
      );
    }
    items.push({ data });
  });
  return items;
}

function isSameThing(item: Item, data: Data, site: Site): boolean {
  const path = (data as DataMap).get('mountPath');
  return site.place?.list !== 'mounts' || path === undefined || path === fieldAt(item.data, 'mountPath');
}
