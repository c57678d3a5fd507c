import type { TextMask } from '@nx-manifests/workspace';
import { withItem, withKey } from '../compare/field-path';
import { runsOf } from '../compare/runs';
import { Masked, treeFingerprint, type Tree } from '../compare/tree';
import { fieldChange } from './field-change';
import type { FieldChange } from './report';

/** The fields that tell a list's items apart, best first. One volume may be mounted at several paths. */
const ITEM_KEYS = ['name', 'mountPath', 'containerPort', 'port', 'host', 'path', 'key', 'topologyKey'];
/** Lists in which the position of a new item is not reported, because it rarely matters. */
const LOOSE_LIST = /(^|\.)(env|ports|volumes|volumeMounts|imagePullSecrets)$/;
const VERSION_LABEL = /(^|\.)metadata\.labels(\["(helm\.sh\/chart|app\.kubernetes\.io\/version)"\]|\.chart)$/;

type Items = Map<string, Tree>;

/** The fields that differ. The order of map keys is ignored. The order of list items counts. */
export function compareTrees(before: Tree, after: Tree, maskKey: TextMask): FieldChange[] {
  const changes: FieldChange[] = [];

  function compare(path: string, old: Tree | undefined, current: Tree | undefined): void {
    if (old instanceof Map && current instanceof Map) {
      compareEntries(old, current, (key) => withKey(path, maskKey(key)));
    } else if (Array.isArray(old) && Array.isArray(current)) {
      compareLists(path, old, current);
    } else if (
      old === undefined ||
      current === undefined ||
      treeFingerprint(old) !== treeFingerprint(current)
    ) {
      const change = fieldChange(path, old, current, maskKey);
      changes.push(isVersionLabel(change) ? { ...change, isVersionLabel: true } : change);
    }
  }

  function compareEntries(old: Items, current: Items, pathOf: (key: string) => string): void {
    for (const key of new Set([...current.keys(), ...old.keys()])) {
      compare(pathOf(key), old.get(key), current.get(key));
    }
  }

  function compareLists(path: string, old: Tree[], current: Tree[]): void {
    for (const field of ITEM_KEYS) {
      const [oldItems, items] = [itemsBy(field, old), itemsBy(field, current)];
      if (oldItems && items) return compareNamed(path, field, oldItems, items);
    }
    for (const run of runsOf(old.map(treeFingerprint), current.map(treeFingerprint))) {
      if (run.isEqual) continue;
      if (run.before.length === run.after.length) {
        run.after.forEach((index, at) =>
          compare(withItem(path, index), old[run.before[at]!], current[index]),
        );
      } else {
        for (const index of run.before) compare(withItem(path, index), old[index], undefined);
        for (const index of run.after) compare(withItem(path, index), undefined, current[index]);
      }
    }
  }

  function compareNamed(path: string, field: string, old: Items, current: Items): void {
    const nameOf = (key: string): string => {
      const names = [old, current].map((items) => fieldOf(items.get(key), field));
      const shown = names.find((name) => name instanceof Masked)?.shown ?? key;
      return field === 'name' ? shown : `${field}=${shown}`;
    };
    compareEntries(old, current, (key) => withItem(path, nameOf(key)));
    if (!isReordered(path, [...old.keys()], [...current.keys()])) return;
    const [first, second] = [[...old.keys()].map(nameOf), [...current.keys()].map(nameOf)];
    const lines = [`-${first.join(', ')}`, `+${second.join(', ')}`];
    changes.push({ path, action: 'reordered', before: first, after: second, lines });
  }

  compare('', before, after);
  return changes;
}

function fieldOf(item: Tree | undefined, field: string): Tree | undefined {
  return item instanceof Map ? item.get(field) : undefined;
}

/** The items by the value of `field`, or `undefined` unless every item has a unique value for it. */
function itemsBy(field: string, list: readonly Tree[]): Items | undefined {
  const items: Items = new Map();
  for (const item of list) {
    const found = fieldOf(item, field);
    const name = found instanceof Masked ? found.value : found;
    if (name === undefined || typeof name === 'object' || items.has(String(name))) return undefined;
    items.set(String(name), item);
  }
  return items;
}

/** An item that is put before others, such as an init container, changes the order too. */
function isReordered(path: string, old: readonly string[], current: readonly string[]): boolean {
  const [wasThere, isThere] = [new Set(old), new Set(current)];
  const order = LOOSE_LIST.test(path) ? current.filter((name) => wasThere.has(name)) : current;
  return old.filter((name) => isThere.has(name)).some((name, index) => name !== order[index]);
}

function isVersionLabel({ path, action, before, after }: FieldChange): boolean {
  if (action !== 'changed' || !VERSION_LABEL.test(path)) return false;
  const chartName = (label: unknown): string => String(label).replace(/-v?\d+\.\d+.*$/, '');
  return path.endsWith('version"]') || chartName(before) === chartName(after);
}
