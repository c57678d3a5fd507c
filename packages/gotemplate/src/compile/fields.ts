import { toText, type ByteString } from '../bytes';
import type { TemplateErrorCode } from '../error';
import type { GoFunction } from '../function';
import type { FieldsNode } from '../parse/nodes';
import type { Evaluator, Frame } from '../run/frame';
import { GoObject, sliceTypeOf, TypedMap, typeNameOf, type Value } from '../value';
import type { Argument } from './arguments';
import { compileCall } from './calls';

/** One `.name` of a chain. */
interface Selector {
  readonly name: ByteString;
  /** Where the chain starts, and where this selector's dot stands. */
  readonly start: number;
  readonly offset: number;
  readonly args: readonly Argument[];
  /** Go's methods start with a capital letter. If a map has a method and a key of one name, the method is used. */
  readonly mayBeMethod: boolean;
}

const NO_ARGUMENTS: readonly Argument[] = [];

function selectorsOf(node: FieldsNode, args: readonly Argument[]): Selector[] {
  let end = node.receiver?.end ?? node.offset;
  return node.names.map((name, index) => {
    const offset = end;
    end += name.length + 1;
    const ownArgs = index === node.names.length - 1 ? args : NO_ARGUMENTS;
    return { name, start: node.offset, offset, args: ownArgs, mayBeMethod: name < 'a' };
  });
}

function methodOf(receiver: Value, name: string): GoFunction | undefined {
  if (receiver instanceof TypedMap) return receiver.type.method?.(receiver, name);
  if (receiver instanceof GoObject) return receiver.method(name);
  return Array.isArray(receiver) ? sliceTypeOf(receiver).method?.(receiver, name) : undefined;
}

function failure(receiver: Value, { name, start, offset }: Selector, frame: Frame, exists: boolean): Error {
  const path = frame.excerpt(start, offset) || '.';
  const whole = frame.excerpt(start, offset + name.length + 1);
  if (receiver === null)
    return frame.error(
      'nil-pointer',
      `cannot read ${whole}, because ${path} is nil or missing; set it, or write (${path}).${toText(name)} if it is optional`,
      start,
    );
  if (exists)
    return frame.error(
      'wrong-arguments',
      `${whole} is a value, so it takes no arguments; is a function name or a "|" missing?`,
      start,
    );
  const message = `${path} is of type ${typeNameOf(receiver)}, which has no field ${toText(name)}`;
  return frame.error('wrong-type', message, start);
}

/**
 * If there is no key `a`, then `.a.b` fails but `(.a).b` does not. Helm sets Go's `missingkey=zero`, so an absent
 * key gives nil, and reading a field of nil is an error. Parentheses turn nil into "missing", and every field
 * of a missing value is missing too.
 */
function select(receiver: Value, selector: Selector, dot: Value, frame: Frame): Value {
  if (receiver === undefined) {
    if (frame.runtime.missingKey === 'error') throw missing('nil-pointer', selector, frame);
    return undefined;
  }
  const { name, args } = selector;
  const method = selector.mayBeMethod ? methodOf(receiver, name) : undefined;
  if (method) return compileCall(method, args, selector)(dot, frame);
  let value: Value;
  if (receiver instanceof Map) {
    value = receiver.get(name);
    if (value === undefined) {
      if (args.length === 0) return absent(receiver, selector, frame);
      value = null;
    }
  } else if (receiver instanceof GoObject) value = receiver.fields()?.get(name);
  if (value === undefined || args.length > 0) throw failure(receiver, selector, frame, value !== undefined);
  return value;
}

function missing(code: TemplateErrorCode, { name, start, offset }: Selector, frame: Frame): Error {
  const path = frame.excerpt(start, offset) || '.';
  return frame.error(code, `${path} has no key '${toText(name)}'`, start);
}

function absent(map: Value, selector: Selector, frame: Frame): Value {
  const { missingKey } = frame.runtime;
  if (missingKey === 'error') throw missing('missing-key', selector, frame);
  if (missingKey === 'invalid') return undefined;
  return map instanceof TypedMap ? (map.type.zero ?? null) : null;
}

/** Without a `receiver`, the fields are those of dot. The last one is given `args`. */
export function compileFields(
  node: FieldsNode,
  receiver: Evaluator | undefined,
  args: readonly Argument[],
): Evaluator {
  const selectors = selectorsOf(node, args);
  const followsPipeline = node.receiver?.type === 'group';
  const takesArguments = args.length > 0;
  return (dot, frame) => {
    let value = receiver ? receiver(dot, frame) : dot;
    if (followsPipeline) value ??= undefined;
    for (let index = 0; index < selectors.length; index++) {
      const selector = selectors[index]!;
      // Nearly every step in a chart's profile is to a key that a plain map has.
      const found = !takesArguments && value?.constructor === Map ? value.get(selector.name) : undefined;
      value = found === undefined ? select(value, selector, dot, frame) : found;
    }
    return value;
  };
}
