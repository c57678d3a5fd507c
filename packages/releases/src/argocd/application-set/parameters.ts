import type { Data } from '@nx-manifests/core';
import { ANY_SLICE, GoObject, sliceTypeOf, sprint } from '@nx-manifests/gotemplate';
import { toBytes, type ByteString, type Dict, type Value } from '@nx-manifests/helm';
import { Skip } from './faults';

/** What a generator gives for one Application. */
export type GeneratedParameters = Dict;

/** A parameter whose value is not known here. Whatever looks at it skips the set. */
export class Unknown extends GoObject {
  constructor(private readonly reason: string) {
    super();
  }

  get typeName(): never {
    return this.skip();
  }

  get kind(): never {
    return this.skip();
  }

  override stringify(): never {
    return this.skip();
  }

  override marshal(): never {
    return this.skip();
  }

  skip(): never {
    throw new Skip(this.reason);
  }
}

/** Data as Go reads it from JSON, where every number is a float. */
export function toValue(data: Data | undefined): Value {
  if (typeof data === 'string') return toBytes(data);
  if (typeof data === 'bigint') return Number(data);
  if (Array.isArray(data)) return data.map(toValue);
  return data instanceof Map ? new Map([...data].map(([key, item]) => [toBytes(key), toValue(item)])) : data;
}

/** Go's `%v`. */
export function printed(value: Value): ByteString | Unknown {
  return typeof value === 'string' || value instanceof Unknown ? value : sprint([value ?? null]);
}

/** `{a: {b: [1]}}` becomes `{'a.b.0': '1'}`. */
export function flatten(parameters: GeneratedParameters): GeneratedParameters {
  const flat: GeneratedParameters = new Map();
  function add(value: Value, name: ByteString): void {
    if (value instanceof Map || (Array.isArray(value) && sliceTypeOf(value) === ANY_SLICE))
      value.forEach((item: Value, key: number | ByteString) => add(item, `${name}.${key}`));
    else flat.set(name, printed(value));
  }
  parameters.forEach(add);
  return flat;
}

export function textAt(parameters: GeneratedParameters, name: ByteString): ByteString | undefined {
  const value = parameters.get(name);
  if (value instanceof Unknown) value.skip();
  return typeof value === 'string' ? value : undefined;
}
