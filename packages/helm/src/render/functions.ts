import {
  builtinFunctions,
  contextFunction,
  formatValue,
  FunctionError,
  goFunction,
  parseTemplate,
  toText,
  type ByteString,
  type FunctionTable,
  type GoFunction,
  type ParsedTemplate,
  type Value,
} from '@nx-manifests/gotemplate';
import type { ChartFile } from '../chart/chart';
import { libraryFunctions } from '../functions';
import { UNSTABLE_FUNCTIONS } from '../functions/crypto';
import { boundingLargeArguments } from '../functions/large-arguments';
import { readsClock } from '../functions/time';
import { remembered } from '../memo';
import { withoutNoValue, type Run } from './run';

/** The name of the source of a text given to `tpl`, which is no file. */
export const TPL_SOURCE = '<tpl>';

const MAX_CACHED_TEXTS = 10_000;
const MAX_CACHED_BYTES = 16 * 2 ** 20;

const renderFunctions: Record<string, GoFunction> = {
  include: contextFunction(['string', 'any'], (run: Run, name, data) => run.include(name, data)),
  tpl: contextFunction(['string', 'any'], (run: Run, text, data) =>
    text.includes('{{') ? run.tpl(parseText(text), data) : withoutNoValue(text),
  ),
  required: goFunction(['string', 'any'], (message, value) => {
    if (value === null || value === '') throw new FunctionError(toText(message));
    return value;
  }),
  fail: goFunction(['string'], (message) => {
    throw new FunctionError(toText(message));
  }),
  // As in `helm template`, there is neither a cluster nor a network to ask.
  lookup: goFunction(['string', 'string', 'string', 'string'], () => new Map()),
  getHostByName: goFunction(['string'], () => ''),
};

/** Every function that a chart can call. */
export const templateFunctions: FunctionTable = new Map([
  ...[...builtinFunctions, ...Object.entries(libraryFunctions)].map(
    ([name, plain]) => [name, watched(name, boundingLargeArguments(name, plain))] as const,
  ),
  ...Object.entries(renderFunctions),
]);

/** Routes the calls that read the clock or draw random numbers through the run. */
function watched(name: string, plain: GoFunction): GoFunction {
  if (!UNSTABLE_FUNCTIONS.has(name) && !Object.hasOwn(readsClock, name)) return plain;
  const isUnstable = readsClock[name] ?? (() => true);
  const call = (run: Run, ...args: never[]): Value => {
    const compute = (): Value => plain.call(...args);
    return isUnstable(args) ? run.callUnstable(name, () => formatValue(args), compute) : compute();
  };
  return { ...plain, usesContext: true, call };
}

const parsedFiles = new WeakMap<ChartFile, ParsedTemplate>();
const parsedTexts = new Map<ByteString, ParsedTemplate>();
let cachedBytes = 0;

export function parseFile(file: ChartFile): ParsedTemplate {
  return remembered(parsedFiles, file, () =>
    parseTemplate({ name: file.path, text: file.bytes() }, templateFunctions),
  );
}

function parseText(text: ByteString): ParsedTemplate {
  let parsed = parsedTexts.get(text);
  if (!parsed) {
    parsed = parseTemplate({ name: TPL_SOURCE, text }, templateFunctions);
    if (parsedTexts.size >= MAX_CACHED_TEXTS || cachedBytes > MAX_CACHED_BYTES) {
      parsedTexts.clear();
      cachedBytes = 0;
    }
    parsedTexts.set(text, parsed);
    cachedBytes += text.length;
  }
  return parsed;
}
