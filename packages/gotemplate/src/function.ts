import type { ByteString } from './bytes';
import type { Dict, GoObject, SizedInt, Value } from './value';

/** What a function receives for each Go parameter type, once the engine has checked the argument. */
interface ParameterValues {
  /** `interface {}`. A missing value arrives as `null`. */
  any: Exclude<Value, undefined>;
  string: ByteString;
  bool: boolean;
  /** Exact up to 2^53, which covers every count and offset. */
  int: number;
  int64: bigint;
  uint32: number;
  float64: number;
  /** `map[string]interface {}`. `nil` arrives as an empty `TypedMap` whose `isNil` is set. */
  dict: Dict;
  /** `[]interface {}` exactly. `nil` arrives as an empty `NIL_SLICE`. */
  list: Value[];
}

/** A parameter of one named Go type, such as `time.Time`. */
export interface NamedType<T extends Value = GoObject> {
  readonly typeName: string;
  accepts(value: Value): value is T;
  /** Converts an integer literal, for types such as `time.Duration`. */
  fromConstant?(constant: bigint): T & SizedInt;
}

export type ParameterType = keyof ParameterValues | NamedType<Value>;

type Argument<P> = P extends keyof ParameterValues
  ? ParameterValues[P]
  : P extends NamedType<infer T>
    ? T
    : never;

type Arguments<P extends readonly ParameterType[]> = { -readonly [I in keyof P]: Argument<P[I]> };

/** A function or method that templates can call. */
export interface GoFunction {
  readonly parameters: readonly ParameterType[];
  /** The type of any further arguments. */
  readonly rest?: ParameterType;
  /** Whether `call` takes the running execution's context before the arguments. */
  readonly usesContext?: boolean;
  /** False for `and`, true for `or`. Evaluation stops at the first argument that has this truth value. */
  readonly stopsAt?: boolean;
  readonly call: (...args: never[]) => Value;
}

export type FunctionTable = ReadonlyMap<string, GoFunction>;

/**
 * Thrown by a function that cannot work with its arguments, where Go returns an error or panics.
 * The message is ordinary text,
 * not bytes, and the engine adds the location.
 */
export class FunctionError extends Error {}

export function goFunction<const P extends readonly ParameterType[]>(
  parameters: P,
  call: (...args: Arguments<P>) => Value,
): GoFunction {
  return { parameters, call: call as unknown as GoFunction['call'] };
}

export function variadicFunction<const P extends readonly ParameterType[], const R extends ParameterType>(
  parameters: P,
  rest: R,
  call: (...args: [...Arguments<P>, ...Argument<R>[]]) => Value,
): GoFunction {
  return { parameters, rest, call: call as unknown as GoFunction['call'] };
}

/**
 * For functions such as `include`, which need the state of the current run. It is passed as an argument,
 * because runs share compiled templates.
 */
export function contextFunction<Context, const P extends readonly ParameterType[]>(
  parameters: P,
  call: (context: Context, ...args: Arguments<P>) => Value,
): GoFunction {
  return { parameters, usesContext: true, call: call as unknown as GoFunction['call'] };
}
