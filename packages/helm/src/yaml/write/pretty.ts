import {
  byteItems,
  ByteSlice,
  FunctionError,
  GoObject,
  SizedInt,
  type ByteString,
  type Value,
} from '@nx-manifests/gotemplate';
import { OrderedFields, type Data } from '../../json/data';
import { formatFloat } from '../syntax/float';
import { Verbatim, Writer, type Dialect } from './writer';

const DIRECT: Dialect = {
  isPretty: true,
  toData,
  formatNumber: formatFloat,
  convertString: (bytes) => bytes,
  convertKey: (bytes) => bytes,
};

/**
 * `toYamlPretty` does not convert to JSON first. So a struct shows every field, under its Go name in lower
 * case.
 */
function toData(value: Value): Data | Verbatim {
  if (!(value instanceof GoObject)) return value ?? null;
  if (value instanceof ByteSlice) return byteItems(value);
  if (value instanceof SizedInt)
    return value.typeName === 'time.Duration' ? (value.stringify() ?? null) : value.value;
  const marshalled = value.marshal();
  if (marshalled === undefined) throw new FunctionError(`YAML cannot hold a ${value.typeName}`);
  if (value.typeName === 'time.Time') return new Verbatim(String(marshalled));
  const fields = typeof marshalled === 'string' ? undefined : value.fields();
  if (!fields) return toData(marshalled);
  return new OrderedFields([...fields].map(([name, field]) => [name.toLowerCase(), field]));
}

/** Helm's `toYamlPretty`, with the final newline: lists are indented and long lines are not folded. */
export function stringifyPrettyYaml(value: Value): ByteString {
  return new Writer(DIRECT).writeDocument(value);
}
