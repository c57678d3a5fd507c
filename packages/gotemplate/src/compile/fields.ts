import { toText, type ByteString } from '../bytes';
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
  /** Only an exported name can be a method, and a method hides a key. */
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
    return frame.error('nil-pointer', `nil pointer evaluating ${whole}: ${path} is nil or missing`, start);
  if (exists) return frame.error('wrong-arguments', `${whole} is not a method but has arguments`, start);
  const message = `can't evaluate field ${toText(name)} in ${path}, which is of type ${typeNameOf(receiver)}`;
  return frame.error('wrong-type', message, start);
}

/**
 * Go's `missingkey=zero`: an absent key gives nil, and a field of nil is an error. A pipeline turns nil into
 * "missing", whose fields are all missing, which is why `(.a).b` is safe where `.a.b` is not.
 */
function select(receiver: Value, selector: Selector, dot: Value, frame: Frame): Value {
  if (receiver === undefined) return undefined;
  const { name, args } = selector;
  const method = selector.mayBeMethod ? methodOf(receiver, name) : undefined;
  if (method) return compileCall(method, args, selector)(dot, frame);
  let value: Value;
  if (receiver instanceof Map) value = receiver.get(name) ?? absent(receiver);
  else if (receiver instanceof GoObject) value = receiver.fields()?.get(name);
  if (value === undefined || args.length > 0) throw failure(receiver, selector, frame, value !== undefined);
  return value;
}

function absent(map: Value): Value {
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
  return (dot, frame) => {
    let value = receiver ? receiver(dot, frame) : dot;
    if (followsPipeline) value ??= undefined;
    for (let index = 0; index < selectors.length; index++)
      value = select(value, selectors[index]!, dot, frame);
    return value;
  };
}
