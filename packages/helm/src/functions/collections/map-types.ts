import { TypedMap, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';

export const DICT_TYPE_NAME = 'map[string]interface {}';

export function isNilMap(map: Dict): boolean {
  return map instanceof TypedMap && map.isNil;
}

/** Whether the map can hold values of any type. */
export function holdsAnything(map: Dict): boolean {
  return !(map instanceof TypedMap) || map.type.isDict;
}

/**
 * The same map as a `map[string]interface {}`, which is how `set` and `merge` return `.Values`.
 * Charts rely on it: `dig` refuses `.Values` itself, but accepts `merge .Values dict`.
 */
export function asPlainDict(map: Dict): Dict {
  return map instanceof TypedMap && !map.isNil ? new PlainView(map) : map;
}

/** Shares its entries with a map of a named type, so a change to either shows in both. */
class PlainView extends Map<ByteString, Value> {
  constructor(private readonly target: Dict) {
    super();
  }

  override get size(): number {
    return this.target.size;
  }

  override get(key: ByteString): Value {
    return this.target.get(key);
  }

  override has(key: ByteString): boolean {
    return this.target.has(key);
  }

  override set(key: ByteString, value: Value): this {
    this.target.set(key, value);
    return this;
  }

  override delete(key: ByteString): boolean {
    return this.target.delete(key);
  }

  override clear(): void {
    this.target.clear();
  }

  override forEach(visit: (value: Value, key: ByteString, map: Dict) => void): void {
    this.target.forEach(visit);
  }

  override keys(): MapIterator<ByteString> {
    return this.target.keys();
  }

  override values(): MapIterator<Value> {
    return this.target.values();
  }

  override entries(): MapIterator<[ByteString, Value]> {
    return this.target.entries();
  }

  override [Symbol.iterator](): MapIterator<[ByteString, Value]> {
    return this.target.entries();
  }
}
