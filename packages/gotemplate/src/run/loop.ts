import type { Pipeline } from '../parse/nodes';
import { byteItems, ByteSlice, SizedInt, sortedKeys, typeNameOf, type Value } from '../value';
import type { Frame } from './frame';

interface Elements {
  readonly length: number;
  at(index: number): Value;
}

/** A `range` under way. */
export class Loop {
  private index = -1;

  constructor(
    private readonly elements: Elements,
    /** The keys of a map. For a list there are none, and the index is the key. */
    private readonly keys?: readonly Value[],
  ) {}

  get isEmpty(): boolean {
    return this.elements.length <= 0;
  }

  get key(): Value {
    return this.keys ? this.keys[this.index] : BigInt(this.index);
  }

  get element(): Value {
    return this.elements.at(this.index);
  }

  /** Returns whether there was another element. */
  advance(): boolean {
    return ++this.index < this.elements.length;
  }
}

export function loopOver(value: Value, { offset, variables }: Pipeline, frame: Frame): Loop {
  if (value == null) return new Loop([]);
  if (Array.isArray(value)) return new Loop(value);
  if (value instanceof ByteSlice) return new Loop(byteItems(value));
  if (value instanceof Map) {
    // The loop's body may change the map. Go visits the entries that were there at the start, so they are copied.
    const keys = sortedKeys(value);
    const elements = keys.map((key) => value.get(key));
    return new Loop(elements, keys);
  }
  if (typeof value !== 'bigint' && !(value instanceof SizedInt)) {
    throw frame.error(
      'wrong-type',
      `range needs a list, a map or an int, but found a value of type ${typeNameOf(value)}${typeof value === 'number' ? '; convert a number with int' : ''}`,
      offset,
    );
  }
  if (variables.length > 1)
    throw frame.error(
      'wrong-type',
      'a range over an integer has no keys; write one variable, as in range $i := 3',
      offset,
    );
  if (typeof value === 'bigint') return new Loop({ length: Number(value), at: BigInt });
  return new Loop({ length: Number(value.value), at: (index) => value.withValue(BigInt(index)) });
}
