import { describeType, type Data } from '@nx-manifests/core';
import type { DeepMergeOptions, DeepMergeUtils } from 'deepmerge-ts';
import { mergeNamedList } from './named-list';
import { fieldSite, pathOf, type Site } from './site';
import { Replacement, settle, unmarked, type Value, type ValueMap } from './value';

/**
 * deepmerge-ts walks both values and merges maps key by key. These rules decide every other case.
 * Each rule gets the values of one field, base first, and the field's site.
 * A field that the override does not mention has no site.
 */
const RULES: DeepMergeOptions<Site | undefined> = {
  metaDataUpdater: (parent, { key, parents }) => {
    if (!parent) return key as Site;
    return (parents?.[1] as ValueMap).has(key as string) ? fieldSite(parent, key as string) : undefined;
  },
  filterValues: dropReplacedBase,
  mergeArrays: (values, _utils, site) => mergeLists(values[0] as Data[], values[1] as Value[], site as Site),
  mergeOthers: (values, utils, site) => (site ? overrideField(values, utils, site) : values[0]),
};

/** Created once, on first use: setting the library up costs as much as a small merge. It holds no state. */
let walk: ((base: unknown, over: unknown) => unknown) | undefined;

/** Maps merge, lists concatenate, `null` deletes, and anything else replaces. Neither input is modified. */
export function mergeData(base: Data | undefined, over: Value, site: Site = {}): Data {
  // Most variables have one definition, and need no walk.
  if (base === undefined && !site.place) return settle(over);
  walk ??= createWalk();
  // A call to the library takes only values, so each is wrapped in a map whose one key is the starting site.
  const merged = walk(new Map().set(site, base), new Map().set(site, over)) as Map<Site, Data>;
  return merged.get(site) ?? null;
}

function createWalk(): NonNullable<typeof walk> {
  const { deepmergeCustom } = require('deepmerge-ts') as typeof import('deepmerge-ts');
  return deepmergeCustom<unknown, object, Site | undefined>(RULES);
}

/** A value marked `!replace` is merged as if there were no base. */
function dropReplacedBase(values: readonly unknown[]): unknown[] {
  const over = values.at(-1);
  return over instanceof Replacement ? [unmarked(over)] : (values as unknown[]);
}

function mergeLists(base: Data[], over: Value[], site: Site): Data[] {
  return site.place?.list ? mergeNamedList(base, over, site, mergeData) : [...base, ...over.map(settle)];
}

/** Decides a field that is new, is a scalar, or has a different type in the base. */
function overrideField(
  values: readonly unknown[],
  utils: DeepMergeUtils<Site | undefined>,
  site: Site,
): unknown {
  const base = values.length > 1 ? (values[0] as Data | undefined) : undefined;
  const over = values.at(-1) as Value;
  if (over === null) return utils.actions.skip;
  if (site.place?.list && (over instanceof Map || Array.isArray(over))) {
    return mergeNamedList(Array.isArray(base) ? base : [], over, site, mergeData);
  }
  if (typeof base === 'object' && base !== null) warnOfTypeOverride(base, over, site);
  // A new map is still walked if it can contain named lists, since those must become lists.
  return over instanceof Map && site.place
    ? utils.defaultMergeFunctions.mergeMaps([new Map(), over], utils, site)
    : settle(over);
}

function warnOfTypeOverride(base: Data, over: Value, site: Site): void {
  const message = `${describeType(over)} overrides ${describeType(base)} at ${pathOf(site).join('.')}`;
  site.source?.warn(pathOf(site), 'type-override', message, 'if that is meant, mark the value with !replace');
}
