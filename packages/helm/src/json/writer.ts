// `JSON.stringify` would not do: Go sorts keys, escapes HTML, and writes 64-bit integers whole.
import {
  GoObject,
  sliceTypeOf,
  TypedMap,
  type ByteString,
  type Dict,
  type Value,
} from '@nx-manifests/gotemplate';
import { checkStringSize, WalkBudget } from '../limits';
import { replaceInvalidBytes } from '../utf8';
import { OrderedFields, type Data } from './data';
import { UnwritableError } from './unwritable';

export interface JsonOptions {
  /** One level of indent. Without it, everything is on one line. */
  readonly indent?: string;
  /** Leaves `<`, `>` and `&` as they are. */
  readonly raw?: boolean;
}

interface Job extends JsonOptions {
  readonly budget: WalkBudget;
}

const NEEDS_CARE = /[^ !#-%'-;=?-[\]-~]/;
const ESCAPED = /[\0-\x1f"\\<>&]|\xe2\x80[\xa8\xa9]/g;

/** As Go's `encoding/json` writes it. Throws a `FunctionError` for data that JSON cannot hold. */
export function stringifyJson(value: Value, options: JsonOptions = {}): ByteString {
  return write(value, { ...options, budget: new WalkBudget() }, options.indent ? '\n' : '', 1);
}

/** The top level of a value as JSON sees it. */
export function toJsonData(value: Value): Data {
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Array.isArray(value)) return value.length === 0 && sliceTypeOf(value).isNil ? null : value;
  if (!(value instanceof GoObject))
    return value instanceof TypedMap && value.isNil && value.size === 0 ? null : value;
  const marshalled = value.marshal();
  if (marshalled === undefined) throw new UnwritableError(`json: unsupported type: ${value.typeName}`);
  return marshalled instanceof Map ? new OrderedFields(marshalled) : toJsonData(marshalled);
}

export function formatJsonNumber(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  throw new UnwritableError(
    `json: unsupported value: ${Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf'}`,
  );
}

export function quoteJson(bytes: ByteString, job?: Job): ByteString {
  if (!NEEDS_CARE.test(bytes)) return `"${bytes}"`;
  job?.budget.work(bytes);
  const escaped = bytes.replace(ESCAPED, (found) => {
    if (found.length > 1) return found.endsWith('\xa8') ? '\\u2028' : '\\u2029';
    if (!'<>&'.includes(found)) return JSON.stringify(found).slice(1, -1);
    return job?.raw ? found : `\\u00${found.charCodeAt(0).toString(16)}`;
  });
  return `"${replaceInvalidBytes(escaped, '\\ufffd')}"`;
}

/** `margin` is the line break and indent before the value's closing bracket. */
function write(value: Value, job: Job, margin: string, depth: number): ByteString {
  const data = toJsonData(value);
  if (typeof data === 'string') return quoteJson(data, job);
  if (typeof data === 'number') return formatJsonNumber(data);
  if (typeof data !== 'object' || data === null) return String(data);

  const isList = Array.isArray(data);
  job.budget.enter(depth, isList ? data.length : data.size);
  const inner = margin + (job.indent ?? '');
  let body = '';
  for (const [key, item] of isList ? data.entries() : orderedEntries(data)) {
    const label = typeof key === 'string' ? quoteJson(key, job) + (margin ? ': ' : ':') : '';
    body += (body && ',') + inner + label + write(item, job, inner, depth + 1);
    checkStringSize(body.length);
  }
  return isList ? `[${body}${body && margin}]` : `{${body}${body && margin}}`;
}

/** A struct's fields keep their order, and a map's keys are sorted by their bytes. */
export function orderedEntries(map: Dict): [ByteString, Value][] {
  return map instanceof OrderedFields ? [...map] : [...map.keys()].sort().map((key) => [key, map.get(key)]);
}
