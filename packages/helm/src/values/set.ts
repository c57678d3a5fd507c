import { int64, toBytes, toText, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { parseJson } from '../json/reader';
import { mergeValues } from './merge';
import { remarksOf, withRemarks } from './remarks';
import { SetScanner, SetSyntaxError, type Step } from './set-syntax';

/** The arguments of Helm's `--set` family, as typed. */
export interface SetFlags {
  readonly set?: readonly string[];
  readonly setString?: readonly string[];
  readonly setJson?: readonly string[];
  readonly setLiteral?: readonly string[];
  readonly setFile?: readonly string[];
}

type ReadValue = (scanner: SetScanner) => Value;

/**
 * Applies the flags as Helm does: ordered by their kind, and not by their place on the command line. `values`
 * is not changed.
 */
export function applySetFlags(
  values: Dict,
  flags: SetFlags,
  readFile: (path: string) => Buffer | undefined,
): Dict {
  const fileContent = (path: ByteString): ByteString => {
    const content = readFile(toText(path));
    if (!content) throw new SetSyntaxError(`there is no file '${toText(path)}'`);
    return content.toString('latin1');
  };
  const kinds: [string, readonly string[] | undefined, ReadValue][] = [
    ['--set-json', flags.setJson, (scanner) => jsonValue(scanner.json() || 'null')],
    ['--set', flags.set, eachItem(typedValue)],
    ['--set-string', flags.setString, eachItem((text) => text)],
    ['--set-file', flags.setFile, eachItem(fileContent)],
    ['--set-literal', flags.setLiteral, (scanner) => scanner.rest()],
  ];
  let result = values;
  for (const [flag, texts = [], readValue] of kinds) {
    for (const text of texts) result = applyFlag(result, flag, toBytes(text), readValue);
  }
  return withRemarks(result, remarksOf(values));
}

function applyFlag(values: Dict, flag: string, text: ByteString, readValue: ReadValue): Dict {
  const scanner = new SetScanner(text, flag === '--set-literal');
  let path: Step[] = [];
  try {
    if (flag === '--set-json' && /^\s*\{/.test(text)) return mergeValues(values, jsonValue(text) as Dict);
    let result = values;
    while (!scanner.isAtEnd) {
      path = scanner.path();
      const isCutShort = scanner.isAtEnd && flag !== '--set-json' && flag !== '--set-literal';
      const value = isCutShort ? '' : readValue(scanner);
      result = assign(result, path, value, isCutShort && typeof path.at(-1) === 'string') as Dict;
    }
    return result;
  } catch (error) {
    if (!(error instanceof SetSyntaxError)) throw error;
    const subject = [flag, toText(formatPath(path))].join(' ').trimEnd();
    throw new HelmError({ code: 'invalid-set', message: `${subject}: ${error.message}` });
  }
}

function formatPath(path: readonly Step[]): ByteString {
  return path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at ? `.${step}` : step)).join('');
}

function eachItem(convert: (text: ByteString) => Value): ReadValue {
  return (scanner) => {
    const value = scanner.value();
    return Array.isArray(value) ? value.map(convert) : convert(value);
  };
}

/** Unlike YAML, `--set` knows no fractions, and digits after a leading zero stay text. */
function typedValue(text: ByteString): Value {
  if (/^(true|false)$/i.test(text)) return text.length === 'true'.length;
  if (/^null$/i.test(text)) return null;
  if (!/^(0|[1-9]\d*|[+-]\d+)$/.test(text)) return text;
  const number = BigInt(text);
  return BigInt.asIntN(64, number) === number ? int64(number) : text;
}

function jsonValue(text: ByteString): Value {
  try {
    return parseJson(text);
  } catch {
    throw new SetSyntaxError('the value is not JSON');
  }
}

/**
 * A copy of `current` with `value` at `path`. With `keepsListsShort`, no item is added to a list. That is how
 * Helm treats a flag that ends in `a[0].b=`.
 */
function assign(current: Value, path: readonly Step[], value: Value, keepsListsShort: boolean): Value {
  const [step, ...rest] = path;
  if (step === undefined) return value;
  if (typeof step === 'string') {
    if (current !== undefined && !(current instanceof Map)) {
      throw new SetSyntaxError(`what should hold '${toText(step)}' is already set, and is not a map`);
    }
    const map = new Map(current);
    return step === '' ? map : map.set(step, assign(map.get(step), rest, value, keepsListsShort));
  }
  if (current !== undefined && !Array.isArray(current)) {
    throw new SetSyntaxError(`what should hold [${step}] is already set, and is not a list`);
  }
  const list = [...(current ?? [])];
  if (keepsListsShort && step >= list.length) return list;
  while (list.length < step) list.push(null);
  const item = list[step] ?? undefined;
  const givesWayToMap = typeof rest[0] === 'string' && !(item instanceof Map);
  list[step] = assign(givesWayToMap ? undefined : item, rest, value, keepsListsShort);
  return list;
}
