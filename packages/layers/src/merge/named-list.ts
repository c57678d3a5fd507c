import { describeType, fieldAt, scalarText, type Data, type DataMap } from '@nx-manifests/core';
import { flattenEnv } from './edn-env';
import { envEntry } from './env-entry';
import { groupByName, itemsOf, listOf, ownName, type Item } from './list-items';
import { entrySite, pathOf, type Site } from './site';
import { Replacement, unmarked, type Value, type ValueMap } from './value';
import { warnIfBlank } from './warnings';

type Merge = (base: Data | undefined, over: Value, site: Site) => Data;

/** The name that stands for every entry of a list. */
export const EVERY = '*';

/** References to other objects may share a name, and differ in one of these. */
const QUALIFIERS = ['group', 'kind', 'namespace', 'port', 'sectionName', 'mountPath'];

export interface NamedEntry {
  readonly name: string;
  readonly value: Value;
  readonly at: Site;
}

/** Merges a list, or a map from name to entry, over a list of named things. */
export function mergeNamedList(base: Data[], over: Value[] | ValueMap, site: Site, merge: Merge): Data[] {
  const items = itemsOf(base);
  return listOf(
    Array.isArray(over) ? addItems(items, over, site, merge) : mergeByName(items, over, site, merge),
  );
}

function mergeByName(items: Item[], over: ValueMap, site: Site, merge: Merge): Item[] {
  const groups = groupByName(items);
  const existing = [...items];
  const deleted = new Set<Item>();
  const entries = namedEntries(over, site, [...groups.keys()]);
  // Wherever '*' is written, an entry with a name of its own overrides it.
  if (over.has(EVERY)) entries.sort((a, b) => Number(b.name === EVERY) - Number(a.name === EVERY));
  for (const entry of entries) {
    const { name, value, at } = entry;
    const candidates = name === EVERY ? existing : (groups.get(name) ?? mountedAt(name, existing, site));
    const matches = candidates.filter((item) => !deleted.has(item));
    if (unmarked(value) === null) {
      warnIfBlank(matches[0]?.data, at);
      for (const item of matches) deleted.add(item);
      continue;
    }
    const written = toEntry(unmarked(value) ?? null, at, site);
    if (matches.length === 0 && name !== EVERY) {
      const item = { key: name, data: merge(namedOnly(name, site, existing[0]?.data), written, at) };
      items.push(item);
      groups.set(name, [item]);
      noticeAdded(item.data, name, at, existing.length);
    }
    for (const item of matches.length > 1 ? chooseAmong(matches, entry, site) : matches) {
      const kept = (name === EVERY || !groups.has(name) ? ownName(item.data) : name) ?? null;
      const base = value instanceof Replacement ? namedOnly(kept, site, item.data) : item.data;
      item.data = merge(base, written, at);
    }
  }
  return items.filter((item) => !deleted.has(item));
}

/** An item with nothing but its name, which stands where `model` has its own. */
function namedOnly(name: Data, list: Site, model: Data | undefined): DataMap {
  const fields: DataMap = new Map(name === null ? [] : [['name', name]]);
  const known = list.place?.list;
  const isObject = known ? known.items === 'claims' : fieldAt(model, 'metadata', 'name') !== undefined;
  return isObject ? new Map([['metadata', fields]]) : fields;
}

/** A mount can also be named by its path. */
function mountedAt(path: string, items: Item[], list: Site): Item[] {
  if (list.place?.list?.items !== 'mounts') return [];
  return items.filter(({ data }) => fieldAt(data, 'mountPath') === path);
}

/** Which of several matching items an entry is for. Two mounts can never share a path, so a path picks one. */
function chooseAmong(matches: Item[], { name, value, at }: NamedEntry, list: Site): Item[] {
  if (!list.place?.list && name !== EVERY) {
    const message = `${list.key} has ${matches.length} items named '${name}', and each is changed`;
    at.source?.warn(
      pathOf(at),
      'repeated-name',
      message,
      'to change one, write the whole list with !replace',
    );
  }
  const path = unmarked(fieldAt(unmarked(value) as Data, 'mountPath'));
  if (list.place?.list?.items !== 'mounts' || typeof path !== 'string') return matches;
  const picked = mountedAt(path, matches, list);
  if (picked.length > 0 && name !== EVERY) return picked;
  const paths = matches.map(({ data }) => scalarText(fieldAt(data, 'mountPath')));
  const message = `'${name}' matches ${matches.length} mounts, at ${paths.join(' and ')}, and they cannot share one mountPath`;
  const notes = [
    `to pick one, use its path as the key: ${paths[0]}: {mountPath: …}`,
    'to add a mount, use a new key and give the name of its volume',
  ];
  return at.source?.fail(pathOf(at), 'ambiguous-entry', message, notes) ?? matches;
}

/** A new item that lacks a required field was most likely meant to change one that is not there. */
function noticeAdded(data: Data, key: string, at: Site, siblings: number): void {
  const needs = at.parent?.place?.list?.needs;
  if (!needs || fieldAt(data, needs) !== undefined || (siblings === 0 && !at.source?.isPatch)) return;
  at.source?.noticeIncomplete({ path: pathOf(at), key, needs });
}

function namedEntries(over: ValueMap, site: Site, existingNames: unknown[]): NamedEntry[] {
  const keywords = site.source?.keywords;
  if (keywords && site.place?.list?.items === 'env') return flattenEnv(over, site, keywords, existingNames);
  // The key becomes the item's `name`, so an EDN keyword keeps its spelling instead of becoming camelCase.
  return [...over].map(([key, value]) => ({
    name: keywords?.get(key) ?? key,
    value,
    at: entrySite(site, key),
  }));
}

function toEntry(value: Value, at: Site, list: Site): Value {
  const isEnv = list.place?.list?.items === 'env';
  if (value instanceof Map) return isEnv ? envEntry(value, at) : value;
  if (isEnv && scalarText(value) !== undefined) return envEntry(new Map([['value', value]]), at);
  const wanted = isEnv ? 'a scalar or a map' : 'a map';
  const message = `an entry of ${list.key} must be ${wanted}, but '${at.key}' is ${describeType(value)}`;
  return at.source?.fail(pathOf(at), 'invalid-entry', message) ?? value;
}

/** Appends the items. An item is merged instead if an earlier map defined an entry with the same name. */
function addItems(items: Item[], over: Value[], site: Site, merge: Merge): Item[] {
  const groups = groupByName(items);
  const siblings = items.length;
  over.forEach((value, index) => {
    const at = entrySite(site, index);
    const data = merge(undefined, value, at);
    const name = ownName(data);
    const twin =
      name === undefined ? undefined : groups.get(name)?.find((item) => isSameThing(item, data, site));
    if (twin?.key !== undefined) {
      const entry = value instanceof Map && site.place?.list?.items === 'env' ? envEntry(value, at) : value;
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
    } else if (typeof name === 'string') noticeAdded(data, name, at, siblings);
    items.push({ data });
  });
  return items;
}

function isSameThing(item: Item, data: Data, site: Site): boolean {
  const known = site.place?.list;
  const fields = known ? (known.items === 'mounts' ? ['mountPath'] : []) : QUALIFIERS;
  return fields.every((field) => [undefined, fieldAt(item.data, field)].includes(fieldAt(data, field)));
}
