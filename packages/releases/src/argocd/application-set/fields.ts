import { describeType } from '@nx-manifests/core';
import { toText, type ByteString, type Dict, type Value } from '@nx-manifests/helm';
import { refuse, Skip } from './faults';

/** A map in the set, read with the types that Argo CD's schema asks for. Null counts as absent. */
export class Fields {
  readonly map: Dict;

  /** `path` names the map in messages. */
  constructor(
    value: Value,
    readonly path: string,
  ) {
    this.map = value == null ? new Map() : value instanceof Map ? value : mismatch(path, 'a map', value);
  }

  /** An unknown field may be a newer Argo CD's, and change the Applications. */
  only(known: readonly string[]): this {
    const unknown = [...this.map.keys()].find((key) => !known.includes(key));
    if (unknown !== undefined) throw new Skip(`it has the unknown field ${this.pathOf(unknown)}`);
    return this;
  }

  has(key: string): boolean {
    return this.map.get(key) != null;
  }

  child(key: string): Fields {
    return new Fields(this.map.get(key), this.pathOf(key));
  }

  text(key: string): ByteString {
    return asText(this.map.get(key) ?? '', this.pathOf(key));
  }

  flag(key: string): boolean {
    const value = this.map.get(key) ?? false;
    return typeof value === 'boolean' ? value : mismatch(this.pathOf(key), 'true or false', value);
  }

  children(key: string): Fields[] {
    return this.items(key, (item, path) => new Fields(item, path));
  }

  texts(key: string): ByteString[] {
    return this.items(key, asText);
  }

  textMap(key: string): Map<ByteString, ByteString> {
    const child = this.child(key);
    return new Map([...child.map.keys()].map((name) => [name, child.text(name)]));
  }

  pathOf(key: ByteString): string {
    return `${this.path}.${toText(key)}`;
  }

  private items<T>(key: string, read: (item: Value, path: string) => T): T[] {
    const value = this.map.get(key) ?? [];
    if (!Array.isArray(value)) mismatch(this.pathOf(key), 'a list', value);
    return value.map((item, index) => read(item, `${this.pathOf(key)}[${index}]`));
  }
}

function asText(value: Value, path: string): ByteString {
  return typeof value === 'string' ? value : mismatch(path, 'a string', value);
}

function mismatch(path: string, wanted: string, value: Value): never {
  return refuse(`${path} must be ${wanted}, but is ${describeType(value)}`);
}
