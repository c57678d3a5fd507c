import { byteItems, ByteSlice, FunctionError, typeNameOf, type Value } from '@nx-manifests/gotemplate';

/** The items of a slice of any type. */
export function itemsOf(list: Value): readonly Value[] {
  if (Array.isArray(list)) return list;
  if (!(list instanceof ByteSlice)) throw wrongType('a list', list);
  return byteItems(list);
}

export function wrongType(expected: string, value: Value): FunctionError {
  const actual = value === null ? 'nil or a missing value' : typeNameOf(value);
  return new FunctionError(`expected ${expected}, but got ${actual}`);
}
