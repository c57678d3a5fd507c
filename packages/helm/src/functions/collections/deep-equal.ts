import {
  ByteSlice,
  Complex,
  GoObject,
  SizedInt,
  sliceTypeOf,
  typeNameOf,
  type Value,
} from '@nx-manifests/gotemplate';
import { isNilMap } from './map-types';

/** Go's `reflect.DeepEqual`: types must agree too, so `1` is not `1.0` and a nil list is not an empty one. */
export function deepEqual(left: Value, right: Value): boolean {
  if (typeof left !== 'object' || typeof right !== 'object') return left === right;

  // Values may be very deep or contain themselves. So this uses a list in place of recursion, and compares
  // each pair once.
  const pending: [Value, Value][] = [[left, right]];
  const compared = new Map<Value, Set<Value>>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [one, other] = pair;
    if (one === other) continue;
    if (typeof one !== 'object' || typeNameOf(one) !== typeNameOf(other)) return false;
    const partners = compared.get(one) ?? new Set();
    if (partners.has(other)) continue;
    compared.set(one, partners.add(other));
    if (!queueParts(one, other, pending)) return false;
  }
  return true;
}

/**
 * Whether two values of the same type have the same shape. Their parts are added to `pending`, to be compared
 * later.
 */
function queueParts(one: Value, other: Value, pending: [Value, Value][]): boolean {
  if (Array.isArray(one) && Array.isArray(other)) {
    one.forEach((item, index) => pending.push([item, other[index]]));
    return one.length === other.length && !sliceTypeOf(one).isNil === !sliceTypeOf(other).isNil;
  }
  if (one instanceof Map && other instanceof Map) {
    for (const [key, item] of one) pending.push([item, other.get(key)]);
    return one.size === other.size && isNilMap(one) === isNilMap(other);
  }
  if (!(one instanceof GoObject && other instanceof GoObject)) return false;
  pending.push([contentsOf(one), contentsOf(other)]);
  return true;
}

function contentsOf(object: GoObject): Value {
  if (object instanceof SizedInt) return object.value;
  if (object instanceof ByteSlice) return object.bytes;
  if (object instanceof Complex) return [object.real, object.imaginary];
  // An object's private fields can be compared only through these. For example, a version remembers how it
  // was spelt.
  return [object.fields(), object.stringify(), object.marshal(), object.method('Original')?.call()];
}
