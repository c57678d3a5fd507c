export { isAscii, toBytes, toText, type ByteString } from './bytes';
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
export { countRunes, decodeRune, encodeRune, isPrintable, runes } from './runes';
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
