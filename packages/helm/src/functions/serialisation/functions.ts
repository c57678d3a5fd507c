import {
  ANY_MAP,
  ANY_SLICE,
  FunctionError,
  goFunction,
  NIL_SLICE,
  TypedMap,
  typedSlice,
} from '@nx-manifests/gotemplate';
import type { ByteString, Dict, GoFunction, Value } from '@nx-manifests/gotemplate';
import { parseYaml, stringifyPrettyYaml, stringifyYaml, YamlError } from '../../yaml';
import { JsonError, parseJson } from '../../json/reader';
import { stringifyJson } from '../../json/writer';
import { parseToml } from './toml-reader';
import { stringifyToml, TomlRefusal } from './toml-writer';
import { UnwritableError } from '../../json/unwritable';

type Write = (value: Value) => ByteString;

const toYaml: Write = (value) => withoutFinalNewline(stringifyYaml(value));
const toPrettyJson: Write = (value) => stringifyJson(value, { indent: '  ' });
const toRawJson: Write = (value) => stringifyJson(value, { raw: true });

export const serialisationFunctions: Record<string, GoFunction> = {
  toYaml: emptyOnRefusal(toYaml),
  mustToYaml: goFunction(['any'], toYaml),
  toYamlPretty: goFunction(['any'], (value) => withoutFinalNewline(stringifyPrettyYaml(value))),
  fromYaml: goFunction(['string'], fromYaml),
  fromYamlArray: goFunction(['string'], fromYamlArray),

  toJson: emptyOnRefusal(stringifyJson),
  mustToJson: goFunction(['any'], (value) => stringifyJson(value)),
  toPrettyJson: emptyOnRefusal(toPrettyJson),
  mustToPrettyJson: goFunction(['any'], toPrettyJson),
  toRawJson: goFunction(['any'], toRawJson),
  mustToRawJson: goFunction(['any'], toRawJson),
  fromJson: goFunction(['string'], fromJson),
  fromJsonArray: goFunction(['string'], fromJsonArray),
  mustFromJson: goFunction(['string'], mustFromJson),

  toToml: goFunction(['any'], (value) => catchTomlRefusal(() => stringifyToml(value), String)),
  fromToml: goFunction(['string'], (text) => catchTomlRefusal(() => parseToml(text), errorDict)),
};

function withoutFinalNewline(text: ByteString): ByteString {
  return text.endsWith('\n') ? text.slice(0, -1) : text;
}

/**
 * Like Helm, returns an empty string for data that cannot be written. Passing one of our own limits still
 * fails the render, because Helm might have written that data.
 */
function emptyOnRefusal(write: Write): GoFunction {
  return goFunction(['any'], (value) => {
    try {
      return write(value);
    } catch (error) {
      if (error instanceof UnwritableError) return '';
      throw error;
    }
  });
}

/**
 * Functions such as `fromYaml` return a parse error as data: under the key `Error` in a map, or as the only
 * item of a list.
 */
function errorDict(fault: ByteString): Dict {
  return new Map([['Error', fault]]);
}

function fromYaml(text: ByteString): Dict {
  const { value, fault } = readYaml(text);
  if (fault) return errorDict(fault);
  if (value === null) return new Map();
  return value instanceof Map ? value : errorDict(yamlMismatch(value, ANY_MAP.name));
}

function fromYamlArray(text: ByteString): Value[] {
  const { value, fault } = readYaml(text);
  if (fault) return [fault];
  if (value === null) return [];
  return Array.isArray(value) ? value : [yamlMismatch(value, ANY_SLICE.name)];
}

function fromJson(text: ByteString): Dict {
  const { value, fault } = readJson(text);
  if (value instanceof Map) return fault ? value.set('Error', fault) : value;
  if (value === null && !fault) return new TypedMap(ANY_MAP, [], true);
  return errorDict(value === undefined && fault ? fault : mismatch(value, ANY_MAP.name));
}

function fromJsonArray(text: ByteString): Value[] {
  const { value, fault } = readJson(text);
  if (Array.isArray(value)) return fault ? [fault] : value;
  if (value === null && !fault) return typedSlice(NIL_SLICE, []);
  return [value === undefined && fault ? fault : mismatch(value, ANY_SLICE.name)];
}

function mustFromJson(text: ByteString): Value {
  try {
    return parseJson(text);
  } catch (error) {
    // Go's message is replaced, because it quotes the text, which may be secret.
    throw error instanceof JsonError ? new FunctionError(`invalid JSON at byte ${error.offset + 1}`) : error;
  }
}

interface Reading {
  readonly value?: Value;
  readonly fault?: ByteString;
}

function readYaml(text: ByteString): Reading {
  try {
    return { value: parseYaml(text) };
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    if (!error.helmText) throw new FunctionError(`line ${error.line} of the YAML text: ${error.message}`);
    return { fault: `error converting YAML to JSON: ${error.helmText}` };
  }
}

function readJson(text: ByteString): Reading {
  try {
    return { value: parseJson(text) };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { value: error.partial, fault: error.message };
  }
}

function yamlMismatch(value: Value, wanted: string): ByteString {
  return `error unmarshaling JSON: while decoding JSON: ${mismatch(value, wanted)}`;
}

function mismatch(value: Value, wanted: string): ByteString {
  return `json: cannot unmarshal ${jsonTypeOf(value)} into Go value of type ${wanted}`;
}

/** A null that reaches this stands for a number out of range. */
function jsonTypeOf(value: Value): string {
  if (value instanceof Map) return 'object';
  if (Array.isArray(value)) return 'array';
  return typeof value === 'string' ? 'string' : typeof value === 'boolean' ? 'bool' : 'number';
}

function catchTomlRefusal(convert: () => Value, report: (fault: ByteString) => Value): Value {
  try {
    return convert();
  } catch (error) {
    if (error instanceof TomlRefusal) return report(error.message);
    throw error;
  }
}
