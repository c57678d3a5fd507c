import { remembered, type Diagnostic } from '@nx-manifests/core';
import type { Definition } from '../model/document';
import type { Node } from '../model/node';
import { lineTextAt, locationOf, type Position } from '../model/position';

/** A number in a definition that is not printed as it was typed. */
interface Respelt {
  readonly key: string;
  readonly value: number | bigint;
  readonly typed: string;
  readonly at: Position;
}

const found = new WeakMap<Definition, Respelt[]>();

/**
 * The warning for an expression that prints a variable's number in another spelling, as `1.1` for `1.10`.
 * A number does not record where it came from, so the expression's line must name the key.
 */
export function respeltVariable(
  value: unknown,
  at: Position,
  definitions: readonly (readonly Definition[])[],
): Diagnostic | undefined {
  const number = definitions
    .flatMap((file) => file.flatMap((one) => remembered(found, one, () => respeltIn(one.value, one.name))))
    .findLast(
      (other) =>
        other.value === value &&
        lineTextAt(at)
          .split(/[^\w-]+/)
          .includes(other.key),
    );
  return (
    number && {
      code: 'respelt-number',
      message: respeltMessage(number.key, number.typed),
      location: locationOf(number.at),
      trail: [{ relation: 'printed at', location: locationOf(at) }],
    }
  );
}

function respeltIn(node: Node, key: string): Respelt[] {
  if (node.kind === 'replace') return respeltIn(node.value, key);
  if (node.kind === 'list') return node.items.flatMap((item) => respeltIn(item, key));
  if (node.kind === 'map') {
    return node.entries.flatMap((entry) =>
      respeltIn(entry.value, typeof entry.key === 'string' ? entry.key : key),
    );
  }
  if (node.kind !== 'scalar') return [];
  const { value, typed, at } = node;
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  return isNumber && typed !== undefined && typed !== String(value) ? [{ key, value, typed, at }] : [];
}

/** Describes the change with an example, because the number itself may be a secret. */
export function respeltMessage(key: string | undefined, typed: string): string {
  const subject = key === undefined ? 'this number' : `the number in '${key}'`;
  const change = /^[+-]?0\d+$/.test(typed)
    ? 'without its leading zero (as 0123 becomes 83, since it is read as octal)'
    : /\.\d*0$/.test(typed)
      ? 'without its last zeros (as 2.30 becomes 2.3)'
      : 'in another spelling';
  return `${subject} is printed ${change}; quote it to keep it as typed`;
}
