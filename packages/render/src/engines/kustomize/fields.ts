import type { Data } from '@nx-manifests/core';
import type { Value } from '@nx-manifests/helm';
import { toDataMap, type KustomizationFields } from '@nx-manifests/workspace';

/** A map in a kustomization, as JSON. */
export type Fields = KustomizationFields;

/** Lists whose entries replace those of the same name, as with `kustomize edit set`. */
const NAMED_LISTS = ['images', 'replicas'];

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Kustomize matches keys in any letter case. */
export function keysLike(fields: Fields, name: string): string[] {
  return Object.keys(fields).filter((key) => key.toLowerCase() === name.toLowerCase());
}

export function fieldOf(fields: unknown, name: string): unknown {
  return isFields(fields) ? fields[keysLike(fields, name).at(-1) ?? name] : undefined;
}

export function toJson(value: Value): unknown {
  const convert = (data: Data): unknown => {
    if (data instanceof Map) return Object.fromEntries([...data].map(([key, item]) => [key, convert(item)]));
    if (Array.isArray(data)) return data.map(convert);
    return typeof data === 'bigint' ? Number(data) : data;
  };
  return convert(toDataMap(new Map([['', value]])).get('')!);
}

/** JSON, with the characters escaped that YAML takes for line breaks or refuses. */
export function textOfFields(fields: Fields): string {
  return JSON.stringify(fields).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Texts replace, maps merge, and lists append. */
export function withEdits(fields: Fields, edits: Fields = {}, replaces: readonly string[] = []): Fields {
  const edited = { ...fields };
  for (const [name, edit] of Object.entries(edits)) {
    if (edit === undefined) continue;
    const key = keysLike(fields, name).at(-1) ?? name;
    const own = replaces.includes(name) ? undefined : fields[key];
    if (Array.isArray(edit)) edited[key] = joinLists(name, Array.isArray(own) ? own : [], edit);
    else edited[key] = isFields(own) && isFields(edit) ? { ...own, ...edit } : edit;
  }
  return edited;
}

function joinLists(name: string, own: readonly unknown[], added: readonly unknown[]): unknown[] {
  const joined = [...own];
  for (const entry of added) {
    const isNamesake = (other: unknown): boolean => fieldOf(other, 'name') === fieldOf(entry, 'name');
    const index = NAMED_LISTS.includes(name) ? joined.findIndex(isNamesake) : -1;
    joined[index < 0 ? joined.length : index] = entry;
  }
  return joined;
}
