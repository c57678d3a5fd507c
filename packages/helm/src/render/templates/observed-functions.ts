import {
  sprint,
  sprintf,
  sprintln,
  type ByteString,
  type GoFunction,
  type Value,
} from '@nx-manifests/gotemplate';
import { UNSTABLE_FUNCTIONS } from '../../functions/crypto';
import { stringOf } from '../../functions/convert/stringify';
import { readsClock } from '../../functions/time';
import type { Run } from './run';

/**
 * These functions cannot disguise a long random word: it either appears unchanged in their result, or does
 * not affect the result.
 */
const KEEPS_WORDS = new Set(
  `and or not eq ne len index default empty coalesce all any ternary typeOf typeIs typeIsLike kindOf kindIs
  dict get set unset hasKey pluck pick omit dig keys values merge mergeOverwrite deepCopy deepEqual
  list tuple concat append push prepend first last rest initial reverse compact has uniq without
  toStrings quote squote cat indent nindent trim toYaml toJson fromYaml fromJson`
    .toLowerCase()
    .split(/\s+/),
);

/** Verbs such as `%x` and `%.3s` change a text. */
const CHANGING_VERB = /%[^svdq]/;

function formatting(
  parameters: GoFunction['parameters'],
  rest: GoFunction['rest'],
  call: (run: Run, ...args: never[]) => Value,
): GoFunction {
  return { parameters, rest, usesContext: true, call };
}

/** These tell the run when they write `<nil>` or a complaint such as `%!d(string=a)`. */
export const formatFunctions: Record<string, GoFunction> = {
  print: formatting([], 'any', (run, ...args) => sprint(args, run.onFormatFault)),
  println: formatting([], 'any', (run, ...args) => sprintln(args, run.onFormatFault)),
  printf: formatting(['string'], 'any', (run, format: ByteString, ...args) => {
    if (CHANGING_VERB.test(format)) run.observer.transforming?.(args);
    return sprintf(format, args, run.onFormatFault);
  }),
  toString: formatting(['any'], undefined, (run, value: Value) =>
    value === null ? run.onFormatFault(stringOf(value)) : stringOf(value),
  ),
};

/**
 * Wraps a function so that the run is told of calls that read the clock or draw random numbers. It is also
 * told of calls that could disguise such a result.
 */
export function observed(name: string, plain: GoFunction): GoFunction {
  if (plain.usesContext || KEEPS_WORDS.has(name.toLowerCase().replace(/^must/, ''))) return plain;
  const isUnstable = Object.hasOwn(readsClock, name) ? readsClock[name]! : () => UNSTABLE_FUNCTIONS.has(name);
  const call = (run: Run, ...args: never[]): Value => {
    run.observer.transforming?.(args);
    return isUnstable(args) ? run.callUnstable(name, args, () => plain.call(...args)) : plain.call(...args);
  };
  return { ...plain, usesContext: true, call };
}
