import {
  ANY_MAP,
  FunctionError,
  goFunction,
  sortedKeys,
  typeNameOf,
  variadicFunction,
  type ByteString,
  type Dict,
  type GoFunction,
  type Value,
} from '@nx-manifests/gotemplate';
import { withMustForms } from '../wrappers/must';
import { stringList, stringOf } from '../convert/stringify';
import { deepCopy } from './deep-copy';
import { wrongType } from '../convert/items';
import { asPlainDict, isNilMap } from './map-types';

function dict(...pairs: Value[]): Dict {
  const result: Dict = new Map();
  for (let index = 0; index < pairs.length; index += 2) {
    result.set(stringOf(pairs[index]), index + 1 < pairs.length ? pairs[index + 1] : '');
  }
  return result;
}

function get(map: Dict, key: ByteString): Value {
  const value = map.get(key);
  return value === undefined ? '' : value;
}

function set(map: Dict, key: ByteString, value: Value): Dict {
  if (isNilMap(map)) throw wrongType('a dict', null);
  return asPlainDict(map.set(key, value));
}

function unset(map: Dict, key: ByteString): Dict {
  map.delete(key);
  return asPlainDict(map);
}

function pick(map: Dict, ...keys: ByteString[]): Dict {
  return new Map(keys.filter((key) => map.has(key)).map((key) => [key, map.get(key)]));
}

function omit(map: Dict, ...keys: ByteString[]): Dict {
  const result = new Map(map);
  for (const key of keys) result.delete(key);
  return result;
}

/** `dig KEY… DEFAULT DICT`. Only an absent key gives the default; a step through anything but a dict fails. */
function dig(...args: Value[]): Value {
  if (args.length < 3) throw new FunctionError('expected at least one key, a default and a dict');
  const keys = args.slice(0, -2).map((key) => {
    if (typeof key !== 'string') throw wrongType('a string as key', key);
    return key;
  });
  let current = args.at(-1);
  for (const key of keys) {
    if (typeNameOf(current) !== ANY_MAP.name) throw wrongType(`a ${ANY_MAP.name}`, current);
    current = (current as Dict).get(key);
    if (current === undefined) return args.at(-2);
  }
  return current;
}

export const dictFunctions: Record<string, GoFunction> = {
  dict: variadicFunction([], 'any', dict),
  get: goFunction(['dict', 'string'], get),
  set: goFunction(['dict', 'string', 'any'], set),
  unset: goFunction(['dict', 'string'], unset),
  hasKey: goFunction(['dict', 'string'], (map, key) => map.has(key)),
  pluck: variadicFunction(['string'], 'dict', (key, ...maps) =>
    maps.filter((map) => map.has(key)).map((map) => map.get(key)),
  ),
  pick: variadicFunction(['dict'], 'string', pick),
  omit: variadicFunction(['dict'], 'string', omit),
  dig: variadicFunction([], 'any', dig),
  // Helm gives these two in a random order; here they are sorted by key.
  keys: variadicFunction([], 'dict', (...maps) => stringList(maps.flatMap((map) => sortedKeys(map)))),
  values: goFunction(['dict'], (map) => sortedKeys(map).map((key) => map.get(key))),
  ...withMustForms({ deepCopy: goFunction(['any'], deepCopy) }),
};
