import { describeType, scalarText } from '@nx-manifests/core';
import { pathOf, type Site } from './site';
import { unmarked, type Value, type ValueMap } from './value';
import { warnIfRespelt } from './warnings';

const ENV_FIELDS = ['name', 'value', 'valueFrom'];
const ENV_SOURCES = ['configMapKeyRef', 'fieldRef', 'fileKeyRef', 'resourceFieldRef', 'secretKeyRef'];

/**
 * Prepares an `env` entry for merging, and converts its `value` to a string.
 * A variable has either a `value` or one `valueFrom` source, so setting one deletes the others from the base.
 */
export function envEntry(written: ValueMap, at: Site): ValueMap {
  const stranger = [...written.keys()].find((key) => !ENV_FIELDS.includes(key));
  if (stranger !== undefined) {
    const message = `the variable '${at.key}' has the key '${stranger}', but only value and valueFrom are allowed`;
    at.source?.fail([...pathOf(at), stranger], 'invalid-entry', message);
  }
  const entry = new Map(written);
  const [value, valueFrom] = [unmarked(written.get('value')), written.get('valueFrom')];
  if (value != null && valueFrom === undefined) entry.set('value', envText(value, at)).set('valueFrom', null);
  if (valueFrom instanceof Map && value === undefined) {
    const otherSources = ENV_SOURCES.map((source): [string, Value] => [source, null]);
    entry.set('valueFrom', new Map([...otherSources, ...valueFrom])).set('value', null);
  }
  return entry;
}

function envText(value: Value, at: Site): Value {
  if (typeof value === 'string') return value;
  const [text, path] = [scalarText(value), [...pathOf(at), 'value']];
  if (text === undefined) {
    return (
      at.source?.fail(path, 'invalid-entry', `the value of '${at.key}' is ${describeType(value)}`) ?? value
    );
  }
  warnIfRespelt(value, `the value of '${at.key}'`, path, at.source);
  return text;
}
