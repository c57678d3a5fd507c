import {
  FunctionError,
  goFunction,
  toText,
  TypedMap,
  type ByteString,
  type Dict,
  type GoFunction,
  type MapType,
  type Value,
} from '@nx-manifests/gotemplate';
import { valueAt } from './merge';
import { stringifyYaml } from '../yaml';

/** The Go type of `.`, `.Values` and `.Template`. */
const VALUES: MapType = { name: 'common.Values', zero: null, isDict: true, method: methodOf };

/**
 * A map that has Helm's `Values` type, and shares its contents with a plain map. A subchart's `.Values` and
 * its section in the parent's values are the same map with two types. What a template sets in one also
 * appears in the other.
 */
export class ValuesView extends TypedMap {
  constructor(readonly map: Dict) {
    super(VALUES);
  }

  override get size(): number {
    return this.map.size;
  }

  override get(key: ByteString): Value {
    return this.map.get(key);
  }

  override has(key: ByteString): boolean {
    return this.map.has(key);
  }

  override set(key: ByteString, value: Value): this {
    this.map.set(key, value);
    return this;
  }

  override delete(key: ByteString): boolean {
    return this.map.delete(key);
  }

  override clear(): void {
    this.map.clear();
  }

  override forEach(visit: (value: Value, key: ByteString, map: Dict) => void): void {
    this.map.forEach((value, key) => visit(value, key, this));
  }

  override keys(): MapIterator<ByteString> {
    return this.map.keys();
  }

  override values(): MapIterator<Value> {
    return this.map.values();
  }

  override entries(): MapIterator<[ByteString, Value]> {
    return this.map.entries();
  }

  override [Symbol.iterator](): MapIterator<[ByteString, Value]> {
    return this.map.entries();
  }
}

function methodOf(values: TypedMap, method: string): GoFunction | undefined {
  switch (method) {
    case 'AsMap':
      return goFunction([], () => (values instanceof ValuesView ? values.map : new Map(values)));
    case 'YAML':
      return goFunction([], () => stringifyYaml(values));
    case 'Table':
      return goFunction(['string'], (path) => {
        const table = valueAt(values, path);
        if (table instanceof Map) return new ValuesView(table);
        throw new FunctionError(`'${toText(path)}' is not a table`);
      });
    case 'PathValue':
      return goFunction(['string'], (path) => {
        const value = valueAt(values, path);
        if (value !== undefined && !(value instanceof Map)) return value;
        throw new FunctionError(`'${toText(path)}' is not a value`);
      });
    default:
      return undefined;
  }
}
