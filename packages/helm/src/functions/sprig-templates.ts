// Go templates outside a chart, as deployers such as Argo CD and Helmfile run them.
import { memoize, once } from '@nx-manifests/core';
import {
  builtinFunctions,
  Execution,
  FunctionError,
  goFunction,
  parseTemplate,
  TemplateSet,
  toText,
  type ByteString,
  type GoFunction,
  type MissingKey,
  type Value,
} from '@nx-manifests/gotemplate';
import { libraryFunctions } from './index';
import { UNSTABLE_FUNCTIONS } from './crypto';
import { readsClock } from './time';
import { boundingLargeArguments } from './wrappers/large-arguments';
import { JsonError, parseJson } from '../json/reader';

/** What Helm adds to Sprig. */
const HELM_ONLY = /Yaml|Toml|^fromJsonArray$/;

/** A template called a random or clock function, so it has no one result. */
export class UnstableCallError extends Error {
  constructor(readonly functionName: string) {
    super(`${functionName} gives another result each time`);
  }
}

/** Throws a `TemplateError` or an `UnstableCallError`. A missing value is printed as `<no value>`. */
export type TemplateRunner = (text: ByteString, data: Value, missingKey: MissingKey) => ByteString;

/**
 * Runs texts with Go's built-in functions, Sprig and `ownFunctions`. Sprig's `env`, `expandenv` and
 * `getHostByName` are left out. Each text is parsed once.
 */
export function sprigTemplates(ownFunctions: Readonly<Record<string, GoFunction>>): TemplateRunner {
  const functions = once(() => new Map([...sprigFunctions(), ...Object.entries(ownFunctions)]));
  const parse = memoize((text) => parseTemplate({ name: '<template>', text }, functions()));
  return (text, data, missingKey) => {
    if (!text.includes('{{')) return text;
    const parsed = parse(text);
    const templates = new TemplateSet();
    templates.add(parsed.source.name, parsed);
    return new Execution(templates, undefined, { missingKey }).execute(parsed.root, data);
  };
}

/** Go's built-in functions and Sprig. A random or clock function throws an `UnstableCallError`. */
export function sprigFunctions(): (readonly [string, GoFunction])[] {
  const sprig = {
    ...libraryFunctions,
    fromJson: goFunction(['string'], jsonOrNil),
    fail: goFunction(['string'], (message) => {
      throw new FunctionError(toText(message));
    }),
  };
  return [...builtinFunctions, ...Object.entries(sprig)]
    .filter(([name]) => !HELM_ONLY.test(name))
    .map(([name, plain]) => [name, refusingUnstable(name, boundingLargeArguments(name, plain))]);
}

/** Unlike Helm's `fromJson`, Sprig's takes any JSON value and hides errors. */
function jsonOrNil(text: ByteString): Value {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonError) return error.partial ?? null;
    throw error;
  }
}

function refusingUnstable(name: string, plain: GoFunction): GoFunction {
  if (!UNSTABLE_FUNCTIONS.has(name) && !Object.hasOwn(readsClock, name)) return plain;
  const call = (...args: never[]): Value => {
    if (readsClock[name]?.(args) ?? true) throw new UnstableCallError(name);
    return plain.call(...args);
  };
  return { ...plain, call };
}
