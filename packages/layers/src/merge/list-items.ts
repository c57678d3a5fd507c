import { fieldAt, type Data } from '@nx-manifests/core';

export interface Item {
  /** The item's key, if it was written in a map. It can differ from `name`, to mount one volume twice. */
  readonly key?: string;
  data: Data;
}

/**
 * The map keys of each merged list's items. A map becomes a list in its first merge, but later files still
 * refer to the items by these keys. An entry is written once, when its list is created.
 */
const itemKeys = new WeakMap<Data[], (string | undefined)[]>();

export function itemsOf(list: Data[]): Item[] {
  const keys = itemKeys.get(list);
  return list.map((data, index) => ({ key: keys?.[index], data }));
}

export function listOf(items: readonly Item[]): Data[] {
  const list = items.map(({ data }) => data);
  itemKeys.set(
    list,
    items.map(({ key }) => key),
  );
  return list;
}

/** The index of the item with this map key or, for an item without a key, with this name. */
export function indexOfName(list: Data[], name: string): number {
  return itemsOf(list).findIndex((item) => nameOf(item) === name);
}

/** An item that is itself an object, such as a claim template, has its name in `metadata`. */
export function ownName(data: Data | undefined): Data | undefined {
  return fieldAt(data, 'name') ?? fieldAt(data, 'metadata', 'name');
}

function nameOf({ key, data }: Item): Data | undefined {
  return key ?? ownName(data);
}

/** Whether a list holds named things, to judge by its items alone. */
export function hasNamedItems(list: Data | undefined): list is Data[] {
  return (
    Array.isArray(list) &&
    list.every((item) => item instanceof Map) &&
    list.some((item) => typeof ownName(item) === 'string')
  );
}

export function groupByName(items: Item[]): Map<Data | undefined, Item[]> {
  const groups = new Map<Data | undefined, Item[]>();
  for (const item of items) {
    const group = groups.get(nameOf(item));
    if (group) group.push(item);
    else groups.set(nameOf(item), [item]);
  }
  return groups;
}
