// The functions that Helmfile adds to Sprig, apart from those that reach outside the template.
import { diagnosticOf } from '@nx-manifests/core';
import {
  FunctionError,
  goFunction,
  GoObject,
  variadicFunction,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { stringifyPrettyYaml, toText, type ByteString, type Dict, type Value } from '@nx-manifests/helm';
import { placeholderIn } from '../context/unknown';
import { parseNode } from '../yaml/parse';

export const dataFunctions: Record<string, GoFunction> = {
  toYaml: goFunction(['any'], stringifyPrettyYaml),
  fromYaml: goFunction(['string'], fromYaml),
  get: variadicFunction(['string'], 'any', get),
  getOrNil: goFunction(['string', 'any'], (path, data) => {
    const result = follow(path, data);
    return 'value' in result ? result.value : null;
  }),
  setValueAtPath: goFunction(['string', 'any', 'dict'], setValueAtPath),
  required: goFunction(['string', 'any'], (message, value) => {
    if (value === null || value === '') throw new FunctionError(toText(message));
    return value;
  }),
};

function fromYaml(text: ByteString): Value {
  try {
    return parseNode(toText(text), (line) => ({ file: '', line })).value();
  } catch (error) {
    const { message, location } = diagnosticOf(error);
    throw new FunctionError(`line ${location?.line} of the YAML text: ${message}`);
  }
}

/** `get path [default] data`. The default stands in for a missing key, but not for a map that is something else. */
function get(path: ByteString, ...args: Value[]): Value {
  if (args.length < 1 || args.length > 2)
    throw new FunctionError(
      "the arguments must be a path, an optional default, and a map; Sprig's get is sprigGet",
    );
  const result = follow(path, args.at(-1));
  if ('value' in result) return result.value;
  if (result.isInMap && args.length === 2) return args[0];
  throw new FunctionError(`there is no key '${toText(result.key)}' on the path '${toText(path)}'`);
}

function follow(path: ByteString, data: Value): { value: Value } | { key: ByteString; isInMap: boolean } {
  let value = data;
  for (const key of path === '' ? [] : path.replace(/\.$/, '').split('.')) {
    if (placeholderIn(value)) break;
    const map = value instanceof GoObject ? value.fields() : value;
    if (!(map instanceof Map) || !map.has(key)) return { key, isInMap: map instanceof Map };
    value = map.get(key);
  }
  return { value };
}

function setValueAtPath(path: ByteString, value: Value, values: Dict): Dict {
  const keys = path.split('.');
  const parent = follow(keys.slice(0, -1).join('.'), values);
  if (!('value' in parent) || !(parent.value instanceof Map))
    throw new FunctionError(`there is no map to hold '${toText(path)}'`);
  parent.value.set(keys.at(-1)!, value);
  return values;
}
