export { builtinFunctions } from './builtins/table';
export { isAscii, toBytes, toText, type ByteString } from './bytes';
export { TemplateError, type CallSite, type TemplateErrorCode } from './error';
export { formatFloat } from './format/float';
export { formatValue } from './format/operand';
export { sprint, sprintf } from './format/print';
export { quote } from './format/quote';
export {
  contextFunction,
  FunctionError,
  goFunction,
  variadicFunction,
  type FunctionTable,
  type GoFunction,
  type NamedType,
  type ParameterType,
} from './function';
export { DEFAULT_LIMITS, type Limits } from './limits';
export { parseTemplate } from './parse/parser';
export { Execution, type ExecutionOptions } from './run/execution';
export { countRunes, decodeRune, encodeRune, isPrintable, runes } from './runes';
export { positionAt, type Position, type Source } from './source';
export type { ParsedTemplate, Template } from './template';
export { TemplateSet } from './template-set';
export {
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
