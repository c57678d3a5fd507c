import {
  ANY_SLICE,
  FunctionError,
  sliceTypeOf,
  STRING_MAP,
  TypedMap,
  typedSlice,
  typeNameOf,
  type Dict,
  type Value,
} from '@nx-manifests/gotemplate';
import { WalkBudget } from '../../limits';
import { ValuesView } from '../../values/view';
import { holdsAnything } from './map-types';

export function deepCopy(value: Value): Value {
  if (value === null) throw new FunctionError('cannot copy nil or a missing value');
  return copy(value, 0, new WalkBudget());
}

/** Values that templates cannot change, such as structs and `.Files`, are shared and not copied. */
function copy(value: Value, depth: number, budget: WalkBudget): Value {
  if (typeof value !== 'object') return value;
  if (value instanceof ValuesView) return new ValuesView(copy(value.map, depth, budget) as Dict);
  if (Array.isArray(value)) {
    budget.enter(depth, value.length);
    const items = value.map((item) => copy(item, depth + 1, budget));
    const type = sliceTypeOf(value);
    return type === ANY_SLICE ? items : typedSlice(type, items);
  }
  if (!(value instanceof Map) || !(holdsAnything(value) || typeNameOf(value) === STRING_MAP.name))
    return value;

  budget.enter(depth, value.size);
  const map: Dict = value instanceof TypedMap ? new TypedMap(value.type, undefined, value.isNil) : new Map();
  value.forEach((item, key) => map.set(key, copy(item, depth + 1, budget)));
  return map;
}
