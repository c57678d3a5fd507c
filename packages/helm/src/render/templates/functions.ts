import { remembered } from '@nx-manifests/core';
import {
  builtinFunctions,
  contextFunction,
  FunctionError,
  goFunction,
  parseTemplate,
  toText,
  type ByteString,
  type FunctionTable,
  type GoFunction,
  type ParsedTemplate,
} from '@nx-manifests/gotemplate';
import type { ChartFile } from '../../chart/chart';
import { libraryFunctions } from '../../functions';
import { boundingLargeArguments } from '../../functions/wrappers/large-arguments';
import { formatFunctions, observed } from './observed-functions';
import { TPL_SOURCE, withoutNoValue, type Run } from './run';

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
  ...[...builtinFunctions, ...Object.entries({ ...libraryFunctions, ...formatFunctions })].map(
    ([name, plain]) => [name, observed(name, boundingLargeArguments(name, plain))] as const,
  ),
  ...Object.entries(renderFunctions),
]);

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
