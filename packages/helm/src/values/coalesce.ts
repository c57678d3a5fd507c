import { toText, type ByteString, type Dict } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { copyValue, copyValues } from './merge';

/** A chart as far as its values are concerned. */
export interface ValuesTree {
  /** Its key in its parent's values. */
  readonly name: ByteString;
  readonly defaults: Dict;
  readonly children: readonly ValuesTree[];
}

/**
 * Whether a null override deletes the default or stays as null. Nulls stay until the last merge, so that they
 * delete the default at every level.
 */
export type NullRule = 'deletes' | 'stays';

/**
 * Merges `overrides` over the default values of a chart and its subcharts, and passes `global` down to the
 * subcharts. The result is a copy that the caller may change.
 */
export function coalesce(tree: ValuesTree, overrides: Dict, nulls: NullRule): Dict {
  const values = copyValues(overrides);
  fillChart(values, tree, nulls);
  return values;
}

function fillChart(values: Dict, { defaults, children }: ValuesTree, nulls: NullRule): void {
  for (const [key, fallback] of defaults) {
    const value = values.get(key);
    if (value === undefined) values.set(key, copyValue(fallback));
    else if (value === null && nulls === 'deletes') values.delete(key);
    else if (value instanceof Map && fallback instanceof Map) {
      fillMap(value, fallback, children.some((child) => child.name === key) ? 'stays' : nulls);
    }
  }
  for (const child of children) {
    const section = sectionOf(values, child.name);
    handDownGlobals(values, section);
    fillChart(section, child, nulls);
  }
}

/**
 * Copies into `values` the keys that only `defaults` has. Below a chart's top level, a null that overrides a
 * null default is kept.
 */
export function fillMap(values: Dict, defaults: Dict, nulls: NullRule): void {
  for (const [key, fallback] of defaults) {
    const value = values.get(key);
    if (value === undefined) values.set(key, copyValue(fallback));
    else if (value === null && fallback !== null && nulls === 'deletes') values.delete(key);
    else if (value instanceof Map && fallback instanceof Map) fillMap(value, fallback, nulls);
  }
}

function sectionOf(values: Dict, name: ByteString): Dict {
  if (!values.has(name)) values.set(name, new Map());
  const section = values.get(name);
  if (section instanceof Map) return section;
  throw new HelmError({
    code: 'invalid-values',
    message: `the value '${toText(name)}' must be a map, since it holds the values of the subchart of that name`,
    notes: section === null ? ['a key with nothing under it is null: remove it, or write {}'] : [],
  });
}

/**
 * Passes `global` to a subchart. Helm copies only its first two levels, and deeper maps are shared. So a
 * subchart's defaults in those maps also appear in its parent and its siblings. Some published charts would
 * render differently without this.
 */
function handDownGlobals(parent: Dict, section: Dict): void {
  const [inherited, own] = [parent, section].map((values) =>
    values.has('global') ? values.get('global') : new Map(),
  );
  if (!(inherited instanceof Map && own instanceof Map)) return;
  for (const [key, value] of inherited) {
    const present = own.get(key);
    if (present !== undefined && present instanceof Map !== value instanceof Map) continue;
    const handed = value instanceof Map ? new Map(value) : value;
    if (handed instanceof Map && present instanceof Map) fillMap(handed, present, 'stays');
    own.set(key, handed);
  }
  section.set('global', own);
}
