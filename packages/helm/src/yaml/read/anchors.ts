import type { Dict, Value } from '@nx-manifests/gotemplate';
import { MAX_ALIASED_BYTES, MAX_ALIASED_VALUES } from '../../limits';
import { FAULTS } from './faults';
import type { Anchor, Reader } from './reader';

const NAME = /[-\w]+(?=[\0- ?:,\]}%@`])/y;

export function readAnchor(reader: Reader): Anchor {
  const anchor: Anchor = { value: undefined };
  (reader.anchors ??= new Map()).set(readAnchorName(reader), anchor);
  return anchor;
}

/** Gives a copy, because templates change values in place. */
export function readAlias(reader: Reader): Value {
  const start = reader.offset;
  const name = readAnchorName(reader);
  const anchor = reader.anchors?.get(name);
  if (!anchor) {
    const message = `no anchor of this name is defined above; define it, or quote a value that starts with '*'`;
    throw reader.errorAt(start, message, `yaml: unknown anchor '${name}' referenced`);
  }
  if (anchor.value !== undefined) return copy(reader, anchor.value, reader.depth, start);
  const helmText = `yaml: anchor '${name}' value contains itself`;
  reader.refuse(start, 'the alias lies within the value that it refers to', helmText);
  return null;
}

export function readAnchorName(reader: Reader): string {
  NAME.lastIndex = reader.offset + 1;
  const [name] = NAME.exec(reader.text) ?? reader.fail(FAULTS.badAnchor);
  reader.offset = NAME.lastIndex;
  reader.canStartEntry = false;
  return name;
}

function copy(reader: Reader, value: Value, depth: number, start: number): Value {
  countAliased(reader, value, start);
  if (!Array.isArray(value) && !(value instanceof Map)) return value;
  reader.checkDepth(depth + 1, start);
  let result: Dict | Value[];
  if (Array.isArray(value)) {
    result = value.map((item) => copy(reader, item, depth + 1, start));
  } else {
    result = new Map();
    for (const [key, item] of value) {
      countAliased(reader, key, start);
      result.set(key, copy(reader, item, depth + 1, start));
    }
  }
  const offsets = reader.offsets?.get(value);
  if (offsets) reader.offsets?.set(result, offsets);
  return result;
}

/** Like Helm, refuses a large text in which more than 99% of the values come from aliases. */
function countAliased(reader: Reader, value: Value, start: number): void {
  const count = ++reader.aliasedValueCount;
  if (typeof value === 'string') reader.aliasedByteCount += value.length;
  const isLopsided = count + reader.valueCount > 1000 && count > 99 * reader.valueCount;
  if (isLopsided || count > MAX_ALIASED_VALUES || reader.aliasedByteCount > MAX_ALIASED_BYTES) {
    const message = 'aliases expand to far more data than the text holds';
    throw reader.errorAt(
      start,
      message,
      isLopsided ? 'yaml: document contains excessive aliasing' : undefined,
    );
  }
}
