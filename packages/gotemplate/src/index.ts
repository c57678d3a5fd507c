export { builtinFunctions } from './builtins/table';
export { compareBytes, isAscii, toBytes, toText, type ByteString } from './bytes';
export { TemplateError } from './error';
export { formatValue } from './format/operand';
export { sprint, sprintf, sprintln, type FaultListener } from './format/print';
export { quote } from './format/quote';
export {
  contextFunction,
  FunctionError,
  goFunction,
  variadicFunction,
  type FunctionTable,
  type GoFunction,
  type NamedType,
} from './function';
export { fitsInt64, MAX_INT64, MAX_UINT64, MIN_INT64, parseFloat64, parseInt64 } from './numerals';
export type { Body, Command, Operand, Pipeline, Statement } from './parse/nodes';
export { parseTemplate } from './engine/template';
export { Execution, type ExecutionOptions } from './engine/execution';
export type { MissingKey } from './run/frame';
export { decodeRune, encodeRune, runes } from './runes';
export { positionAt, type Position, type Source } from './source';
export type { ParsedTemplate, Template } from './engine/template';
export { TemplateSet } from './engine/template-set';
export {
  ANY_MAP,
  ANY_SLICE,
  byteItems,
  ByteSlice,
  Complex,
  GoObject,
  int64,
  INT_SLICE,
  isTruthy,
  kindOf,
  NIL_SLICE,
  SizedInt,
  sliceTypeOf,
  sortedKeys,
  STRING_MAP,
  STRING_SLICE,
  TypedMap,
  typedSlice,
  typeNameOf,
  type Dict,
  type Kind,
  type MapType,
  type SliceType,
  type Value,
} from './value';
