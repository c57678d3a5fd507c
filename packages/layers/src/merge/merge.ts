import { describeType, type Data, type DataMap } from '@nx-manifests/core';
import { mergeNamedList } from './named-list';
import { fieldSite, pathOf, type Site } from './site';
import { Replacement, settle, unmarked, type Value, type ValueMap } from './value';

/** A site as deepmerge-ts hands it on. It does not say which side a lone value is from, so this does. */
interface Visit {
  readonly site: Site;
  readonly isOverridden: boolean;
}

/** Setting the library up costs as much as a small merge, so it is done once, and told the site here. */
const start = { site: {} as Site, isOverridden: true };
let merge: ((base: DataMap, over: ValueMap) => unknown) | undefined;

/** Maps merge, lists concatenate, `null` deletes, anything else replaces. Neither side is changed. */
export function mergeData(base: Data | undefined, over: Value, site: Site = {}): Data {
  if (over instanceof Replacement) return mergeData(undefined, over.value, site);
  if (site.place?.list && (over instanceof Map || Array.isArray(over))) {
    return mergeNamedList(Array.isArray(base) ? base : [], over, site, mergeData);
  }
  if (over instanceof Map && base instanceof Map) return mergeMaps(base, over, site);
  if (Array.isArray(over) && Array.isArray(base)) return [...base, ...over.map(settle)];
  if (typeof base === 'object' && base !== null && over !== null) warnOfLoss(base, over, site);
  return over instanceof Map && site.place ? mergeMaps(new Map(), over, site) : settle(over);
}

function mergeMaps(base: DataMap, over: ValueMap, site: Site): Data {
  const outer = start.site;
  start.site = site;
  try {
    return (merge ??= createMerge())(base, over) as Data;
  } finally {
    start.site = outer;
  }
}

function createMerge(): NonNullable<typeof merge> {
  const { deepmergeCustom } = require('deepmerge-ts') as typeof import('deepmerge-ts');
  return deepmergeCustom<unknown, object, Visit>(
    {
      filterValues: false,
      metaDataUpdater: (parent, { key, parents }) => ({
        site: fieldSite((parent ?? start).site, key as string),
        isOverridden: (parents?.[1] as ValueMap).has(key as string),
      }),
      mergeArrays: (values, { actions }, visit) => mergeField(values, visit, actions.skip),
      mergeOthers: (values, { actions }, visit) => mergeField(values, visit, actions.skip),
    },
    start,
  );
}

/** Decides a field that is not a map on both sides. */
function mergeField(values: readonly unknown[], visit: Visit | undefined, skip: symbol): unknown {
  if (!visit?.isOverridden) return values[0];
  const over = values.at(-1) as Value;
  if (unmarked(over) === null) return skip;
  return mergeData(values.length > 1 ? (values[0] as Data) : undefined, over, visit.site);
}

function warnOfLoss(base: Data, over: Value, site: Site): void {
  const message = `${describeType(over)} overrides ${describeType(base)} at ${pathOf(site).join('.')}`;
  site.source?.warn(pathOf(site), 'type-override', message, 'if that is meant, mark the value with !replace');
}
