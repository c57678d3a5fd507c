import type { ParameterType } from '../function';
import { MAX_INT64 } from '../numerals';
import type { ConstantNode, Operand } from '../parse/nodes';
import type { Evaluator, Frame, Site } from '../run/frame';
import {
  ANY_MAP,
  ANY_SLICE,
  NIL_SLICE,
  SizedInt,
  sliceTypeOf,
  TypedMap,
  typedSlice,
  typeNameOf,
  type Value,
} from '../value';

export interface Argument {
  readonly evaluate: Evaluator;
  /** Absent for the value that is piped in. */
  readonly node?: Operand;
}

/** Gives what the function receives, or `undefined` for a value of another type. */
type Converter = (value: Value) => Value;

function sized(value: Value, typeName: string): bigint | undefined {
  return value instanceof SizedInt && value.typeName === typeName ? value.value : undefined;
}

function toNumber(integer: bigint | undefined): number | undefined {
  return integer === undefined ? undefined : Number(integer);
}

const CONVERTERS: Record<Extract<ParameterType, string>, Converter> = {
  any: (value) => value ?? null,
  string: (value) => (typeof value === 'string' ? value : undefined),
  bool: (value) => (typeof value === 'boolean' ? value : undefined),
  int: (value) => (typeof value === 'bigint' ? Number(value) : undefined),
  int64: (value) => sized(value, 'int64'),
  uint32: (value) => toNumber(sized(value, 'uint32')),
  float64: (value) => (typeof value === 'number' ? value : undefined),
  dict: (value) => {
    if (value instanceof Map) return value instanceof TypedMap && !value.type.isDict ? undefined : value;
    return value === undefined ? new TypedMap(ANY_MAP, undefined, true) : undefined;
  },
  list: (value) => {
    if (Array.isArray(value)) return sliceTypeOf(value).name === ANY_SLICE.name ? value : undefined;
    return value === undefined ? typedSlice(NIL_SLICE, []) : undefined;
  },
};

function converterFor(type: ParameterType): Converter {
  if (typeof type === 'string') return CONVERTERS[type];
  return (value) => (value !== null && type.accepts(value ?? null) ? (value ?? null) : undefined);
}

function nameOf(type: ParameterType): string {
  if (typeof type !== 'string') return type.typeName;
  return type === 'dict' ? ANY_MAP.name : type === 'list' ? ANY_SLICE.name : type;
}

/**
 * Converts a numeric literal to the parameter's type if nothing is lost: `2.0` can be an `int`, but `2.5`
 * cannot.
 */
function convertConstant({ value, integer, real }: ConstantNode, type: ParameterType): Value {
  const signed = integer !== undefined && integer <= MAX_INT64 ? integer : undefined;
  if (type === 'float64') return real;
  if (type === 'int') return toNumber(signed);
  if (type === 'int64') return signed;
  if (type === 'uint32')
    return integer !== undefined && integer >= 0n ? Number(BigInt.asUintN(32, integer)) : undefined;
  if (typeof type !== 'string' && signed !== undefined) return type.fromConstant?.(signed);
  return value === undefined ? undefined : converterFor(type)(value);
}

function mismatch(frame: Frame, { node }: Argument, type: ParameterType, value: Value, site: Site): never {
  const subject = !node
    ? 'the piped value'
    : node.type === 'constant'
      ? 'this literal'
      : frame.excerpt(node.offset, node.end);
  const found = value == null ? 'nil or missing' : `of type ${typeNameOf(value)}`;
  const message = `${site.name} needs an argument of type ${nameOf(type)}, but ${subject} is ${found}`;
  throw frame.error('wrong-type', message, site.offset, { functionName: site.name });
}

/** Checks an argument against its parameter as Go does: when it is evaluated, and with no conversions. */
export function bindArgument(argument: Argument, type: ParameterType, site: Site): Evaluator {
  const { node, evaluate } = argument;
  if (node?.type === 'constant' && node.value !== null) {
    const constant = convertConstant(node, type);
    return constant === undefined
      ? (dot, frame) => mismatch(frame, argument, type, evaluate(dot, frame), site)
      : () => constant;
  }
  if (type === 'any') return evaluate;
  // Most typed parameters in a chart's profile are strings, which need no conversion.
  if (type === 'string') {
    return (dot, frame) => {
      const value = evaluate(dot, frame);
      return typeof value === 'string' ? value : mismatch(frame, argument, type, value, site);
    };
  }
  const convert = converterFor(type);
  // Go accepts a missing value as an empty map or list, but refuses nil. The literal `nil` and a nil
  // that comes out of a pipeline both count as missing.
  const nilIsMissing = !node || node.type === 'group' || node.type === 'constant';
  return (dot, frame) => {
    const value = evaluate(dot, frame);
    const converted = convert(nilIsMissing ? (value ?? undefined) : value);
    return converted === undefined ? mismatch(frame, argument, type, value, site) : converted;
  };
}
