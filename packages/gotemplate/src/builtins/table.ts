import { sprint, sprintf, sprintln } from '../format/print';
import {
  FunctionError,
  goFunction,
  variadicFunction,
  type FunctionTable,
  type GoFunction,
} from '../function';
import { isTruthy, typeNameOf, type Value } from '../value';
import { index, length, slice } from './collections';
import { equals, equalsAny, isLess } from './compare';
import { escapeHtml, escapeJavaScript, escapeQuery } from './escape';

function logical(stopsAt: boolean): GoFunction {
  const pick = (...args: Value[]): Value =>
    args.find((value, at) => isTruthy(value) === stopsAt || at === args.length - 1);
  return { ...variadicFunction(['any'], 'any', pick), stopsAt };
}

function isAtMost(left: Value, right: Value): boolean {
  return isLess(left, right) || equals(left, right);
}

/** `call` runs a value that is a function. A chart has no such values, so it always fails. */
function call(callee: Value): never {
  throw new FunctionError(
    `found a value of type ${typeNameOf(callee)}, not a function; write the function's name without call`,
  );
}

export const builtinFunctions: FunctionTable = new Map(
  Object.entries({
    and: logical(false),
    or: logical(true),
    not: goFunction(['any'], (value) => !isTruthy(value)),
    eq: variadicFunction(['any'], 'any', equalsAny),
    ne: goFunction(['any', 'any'], (left, right) => !equals(left, right)),
    lt: goFunction(['any', 'any'], isLess),
    le: goFunction(['any', 'any'], isAtMost),
    gt: goFunction(['any', 'any'], (left, right) => !isAtMost(left, right)),
    ge: goFunction(['any', 'any'], (left, right) => !isLess(left, right)),
    len: goFunction(['any'], length),
    index: variadicFunction(['any'], 'any', index),
    slice: variadicFunction(['any'], 'any', slice),
    print: variadicFunction([], 'any', (...args) => sprint(args)),
    println: variadicFunction([], 'any', (...args) => sprintln(args)),
    printf: variadicFunction(['string'], 'any', (format, ...args) => sprintf(format, args)),
    html: variadicFunction([], 'any', escapeHtml),
    js: variadicFunction([], 'any', escapeJavaScript),
    urlquery: variadicFunction([], 'any', escapeQuery),
    call: variadicFunction(['any'], 'any', call),
  }),
);
