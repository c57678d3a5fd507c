import { fieldAt, type Data, type DataMap } from '@nx-manifests/core';
import { POD_SPEC } from '@nx-manifests/kubernetes';
import type { DeepMergeOptions, DeepMergeUtils } from 'deepmerge-ts';
import { withoutExcluded } from './choices';
import { hasNamedItems } from './list-items';
import { EVERY, mergeNamedList } from './named-list';
import { fieldSite, type Site } from './site';
import { KEPT_NULL, Replacement, settle, unmarked, type Value, type ValueMap } from './value';
import { warnIfBlank, warnOfJoinedCommand, warnOfTypeOverride } from './warnings';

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
  mergeMaps: (values, utils, site) =>
    site ? mergeMaps(values[0] as DataMap, values[1] as ValueMap, utils, site) : utils.actions.defaultMerge,
  mergeArrays: (values, _utils, site) => mergeLists(values[0] as Data[], values[1] as Value[], site as Site),
  mergeOthers: (values, utils, site) => (site ? overrideField(values, utils, site) : values[0]),
};

/** Created once, on first use: setting the library up costs as much as a small merge. It holds no state. */
let walk: ((base: unknown, over: unknown) => unknown) | undefined;

/** Maps merge, lists concatenate, `null` deletes, and anything else replaces. Neither input is modified. */
export function mergeData(base: Data | undefined, over: Value, site: Site = {}): Data {
  // Most variables have one definition, and need no walk.
  if (base === undefined && !site.place?.hasLists) return settle(over);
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
  return over instanceof Replacement && over !== KEPT_NULL ? [unmarked(over)] : (values as unknown[]);
}

function mergeMaps(
  base: DataMap,
  over: ValueMap,
  utils: DeepMergeUtils<Site | undefined>,
  site: Site,
): unknown {
  const choices = site.place?.choices;
  const kept = choices ? withoutExcluded(base, over, choices) : base;
  const isPod = !site.place && site.source?.isResource && isPodSpec(base);
  return utils.defaultMergeFunctions.mergeMaps(
    [kept, over],
    utils,
    isPod ? { ...site, place: POD_SPEC } : site,
  );
}

/** Many custom kinds, such as a Rollout, hold a pod. It is known by its containers. */
function isPodSpec(base: DataMap): boolean {
  const containers = base.get('containers');
  return (
    hasNamedItems(containers) && containers.some((container) => fieldAt(container, 'image') !== undefined)
  );
}

function mergeLists(base: Data[], over: Value[], site: Site): Data[] {
  if (site.place?.list || (site.source?.isResource && hasNamedItems(base))) {
    return mergeNamedList(base, over, site, mergeData);
  }
  if (site.key === 'command' && base.length > 0 && over.length > 0) warnOfJoinedCommand(site);
  return [...base, ...over.map(settle)];
}

/** Decides a field that is new, is a scalar, or has a different type in the base. */
function overrideField(
  values: readonly unknown[],
  utils: DeepMergeUtils<Site | undefined>,
  site: Site,
): unknown {
  const base = values.length > 1 ? (values[0] as Data | undefined) : undefined;
  const over = values.at(-1) as Value;
  if (over === KEPT_NULL) return null;
  if (over === null) {
    warnIfBlank(base, site);
    return utils.actions.skip;
  }
  if (site.place?.list ? over instanceof Map || Array.isArray(over) : namesItemsOf(base, over, site)) {
    const list = mergeNamedList(Array.isArray(base) ? base : [], over as Value[] | ValueMap, site, mergeData);
    const addsNothing = base === undefined && list.length === 0 && over instanceof Map && over.has(EVERY);
    return addsNothing ? utils.actions.skip : list;
  }
  if (typeof base === 'object' && base !== null) warnOfTypeOverride(base, over, site);
  // A new map is still walked if it can contain named lists, since those must become lists.
  return over instanceof Map && site.place?.hasLists
    ? utils.defaultMergeFunctions.mergeMaps([new Map(), over], utils, site)
    : settle(over);
}

/** Whether the override is a map from name to entry, over a list that no table describes. */
function namesItemsOf(base: Data | undefined, over: Value, site: Site): boolean {
  if (!(over instanceof Map) || !site.source?.isResource || !hasNamedItems(base)) return false;
  return [...over.values()].map(unmarked).every((entry) => entry === null || entry instanceof Map);
}
