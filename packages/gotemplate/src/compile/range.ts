import type { Pipeline } from '../parse/nodes';
import type { Evaluator, Frame } from '../run/frame';
import { byteItems, ByteSlice, SizedInt, sortedKeys, typeNameOf, type Value } from '../value';
import type { Setter } from './scope';
import type { Runner } from './statements';

export interface Loop {
  readonly pipeline: Pipeline;
  readonly evaluate: Evaluator;
  /** The element, or the key and the element. */
  readonly targets: readonly Setter[];
  readonly body: Runner;
  readonly otherwise: Runner | undefined;
}

interface Sequence {
  readonly length: number;
  /** Absent where the keys are the positions. */
  readonly mapKeys?: readonly Value[];
  at(index: number): Value;
}

function sequenceOf(value: Value, { offset, variables }: Pipeline, frame: Frame): Sequence {
  if (value === undefined) return [];
  if (Array.isArray(value)) return value;
  if (value instanceof ByteSlice) return byteItems(value);
  if (value instanceof Map) {
    // The body may change the map; Go goes through it as it was.
    const keys = sortedKeys(value);
    const elements = keys.map((key) => value.get(key));
    return { length: keys.length, mapKeys: keys, at: (index) => elements[index] };
  }
  if (typeof value !== 'bigint' && !(value instanceof SizedInt)) {
    throw frame.error('wrong-type', `range can't iterate over a value of type ${typeNameOf(value)}`, offset);
  }
  if (variables.length > 1)
    throw frame.error('wrong-type', 'range over an integer takes one variable', offset);
  if (typeof value === 'bigint') return { length: Number(value), at: BigInt };
  return { length: Number(value.value), at: (index) => value.withValue(BigInt(index)) };
}

export function loopRunner({ pipeline, evaluate, targets, body, otherwise }: Loop): Runner {
  const setElement = targets.at(-1);
  const setKey = targets.length > 1 ? targets[0] : undefined;
  return (dot, frame) => {
    const value = evaluate(dot, frame) ?? undefined;
    const sequence = sequenceOf(value, pipeline, frame);
    const { length, mapKeys } = sequence;
    for (let index = 0; index < length; index++) {
      frame.step(pipeline.offset);
      const element = sequence.at(index);
      setKey?.(mapKeys ? mapKeys[index] : BigInt(index), frame);
      setElement?.(element, frame);
      if (body(element, frame) === 'break') break;
    }
    if (length > 0) return undefined;
    for (const set of targets) set(value, frame);
    // In Go a `break` in the else branch leaves only that branch, while a `continue` reaches the outer loop.
    return otherwise?.(dot, frame) === 'continue' ? 'continue' : undefined;
  };
}
