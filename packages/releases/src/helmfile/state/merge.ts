// Helmfile merges in several ways, and which one applies depends on what is merged.
import type { Dict, Value } from '@nx-manifests/helm';
import type { Node } from '../yaml/node';

/** In these, `no` and `off` are false too. */
const SWITCHES = ['installed', 'devel', 'enableDNS', 'skipCRDs', 'skipSchemaValidation'];

/** For the files of one list. The higher value wins, even if it is null. */
export function overridden(lower: Dict, higher: Dict): Dict {
  const result = new Map(lower);
  for (const [key, value] of higher) {
    const below = lower.get(key);
    result.set(key, below instanceof Map && value instanceof Map ? overridden(below, value) : value);
  }
  return result;
}

/** For layers of values. Null changes nothing, and a list with a null in it is merged item by item. */
export function layered(lower: Dict, higher: Dict): Dict {
  const result = new Map(lower);
  for (const [key, value] of higher) result.set(key, layeredValue(lower.get(key), value));
  return result;
}

function layeredValue(lower: Value, higher: Value): Value {
  if (lower instanceof Map && higher instanceof Map) return layered(lower, higher);
  if (!Array.isArray(lower) || !Array.isArray(higher) || !higher.includes(null))
    return higher ?? lower ?? null;
  return Array.from({ length: Math.max(lower.length, higher.length) }, (_, index) =>
    Array.isArray(higher[index]) ? higher[index] : layeredValue(lower[index], higher[index]),
  );
}

/**
 * For helmfiles and releases. A field that is empty or false does not override. Maps are merged one level deep, and
 * lists are joined or replaced.
 */
export function mergeFields(lower: Node, higher: Node, lists: 'join' | 'replace'): Node {
  const fields = new Map(lower.entries());
  for (const [key, field] of higher.entries()) {
    const below = fields.get(key);
    if (!below?.isPresent) fields.set(key, field);
    else if (field.isBlank || (field.isFalse && SWITCHES.includes(key))) continue;
    else if (key === 'helmDefaults') fields.set(key, mergeFields(below, field, lists));
    else if (field.isMap) fields.set(key, field.with(new Map([...below.entries(), ...field.entries()])));
    else if (field.isList && below.isList && lists === 'join')
      fields.set(key, field.with([...below.items(), ...field.items()]));
    else fields.set(key, field);
  }
  return higher.with(fields);
}

/** A helmfile over one of its bases. Unlike with two parts of a file, environments of one name are joined. */
export function mergeOverBase(base: Node, own: Node): Node {
  const environments = new Map(base.get('environments').entries());
  for (const [name, higher] of own.get('environments').entries()) {
    const lower = environments.get(name) ?? higher.with(undefined);
    const merged = mergeFields(lower, higher, 'join');
    const reversed = higher.with([higher, lower].flatMap((each) => each.get('values').items()));
    const isFallback = merged.get('mergeStrategy').text() === 'fallback';
    environments.set(name, isFallback ? merged.withField('values', reversed) : merged);
  }
  const merged = mergeFields(base, own, 'join');
  return merged.withField('environments', merged.get('environments').with(environments));
}
