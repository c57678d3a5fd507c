import { FunctionError } from '../function';
import { Complex, GoObject, kindOf, SizedInt, sliceTypeOf, TypedMap, typeNameOf, type Value } from '../value';

const SAME_TYPE = 'convert one to the type of the other, with toString or int';

/** Integers of all types compare with one another, though never with floats. */
function comparable(value: Value): Value {
  return value instanceof SizedInt ? value.value : value;
}

function isNil(value: Value): boolean {
  if (Array.isArray(value)) return sliceTypeOf(value).isNil === true;
  return value == null || (value instanceof TypedMap && value.isNil);
}

function refusal(advice: string, left: Value, right: Value): FunctionError {
  const types = [typeNameOf(left), typeNameOf(right)];
  const mixesNumbers =
    types.includes('float64') && types.some((type) => type.includes('int') && !type.includes('{'));
  const hint = mixesNumbers ? 'a number from a values file is a float64, so convert it with int' : advice;
  return new FunctionError(`cannot compare ${types.join(' with ')}; ${hint}`);
}

function structsEqual(left: GoObject, right: GoObject): boolean {
  if (left.typeName !== right.typeName || left.stringify() !== right.stringify()) return false;
  const others = right.fields();
  return [...(left.fields() ?? [])].every(([name, value]) => equals(value, others?.get(name)));
}

export function equals(left: Value, right: Value): boolean {
  if (typeof left === typeof right && typeof left !== 'object') return left === right;
  if (left == null || right == null) return isNil(left) && isNil(right);
  const [a, b] = [comparable(left), comparable(right)];
  if (kindOf(a) !== kindOf(b)) throw refusal(SAME_TYPE, left, right);
  if (typeof a !== 'object') return a === b;
  if (isNil(a) || isNil(b)) return isNil(a) && isNil(b);
  if (a instanceof Complex && b instanceof Complex) return a.real === b.real && a.imaginary === b.imaginary;
  if (kindOf(a) === 'ptr') return a === b;
  if (kindOf(a) === 'struct') return structsEqual(a as GoObject, b as GoObject);
  throw refusal('use deepEqual for lists and maps', left, right);
}

export function isLess(left: Value, right: Value): boolean {
  const [a, b] = [comparable(left), comparable(right)];
  if (a == null || b == null || typeof a === 'object' || typeof b === 'object' || typeof a === 'boolean') {
    throw refusal('only numbers and strings have an order', left, right);
  }
  if (typeof a !== typeof b) throw refusal(SAME_TYPE, left, right);
  return a < (b as typeof a);
}

export function equalsAny(left: Value, ...others: Value[]): boolean {
  if (others.length === 0) throw new FunctionError('found only one value; give two to compare, as in eq A B');
  return others.some((other) => equals(left, other));
}
