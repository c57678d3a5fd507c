import type { Data } from '@nx-manifests/core';
import type { Node } from '../model/node';

/**
 * The variables that a value depends on, directly or indirectly, each with its definitions.
 * A variable that was looked up but is not defined maps to `undefined`.
 */
export type Uses = Map<string, readonly Node[] | undefined>;

export interface Result {
  readonly nodes: readonly Node[];
  readonly uses: Uses;
  readonly value: Data | undefined;
}

/**
 * Caches the values of variables across the documents of one render. Documents that share a parent mostly
 * compute the same names and labels. A value is reused if the variable, and every variable that it used, has
 * the same definitions.
 */
export class SharedResults {
  private readonly latest = new Map<Node | undefined, Result>();

  add(result: Result): void {
    this.latest.set(result.nodes.at(-1), result);
  }

  find(nodes: readonly Node[], definitions: ReadonlyMap<string, readonly Node[]>): Result | undefined {
    const result = this.latest.get(nodes.at(-1));
    if (!result || !isSame(result.nodes, nodes)) return undefined;
    for (const [name, used] of result.uses) {
      if (!isSame(used, definitions.get(name))) return undefined;
    }
    return result;
  }
}

function isSame(left: readonly Node[] = [], right: readonly Node[] = []): boolean {
  return left.length === right.length && left.every((node, index) => node === right[index]);
}
