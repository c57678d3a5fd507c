import type { Data } from '@nx-manifests/core';
import type { Node } from '../model/node';

/** The variables that a value came from, at any remove, with their definitions. One may have had none. */
export type Uses = Map<string, readonly Node[] | undefined>;

export interface Result {
  readonly nodes: readonly Node[];
  readonly uses: Uses;
  readonly value: Data | undefined;
}

/**
 * Documents that share a parent mostly agree on its variables, such as names and labels. Within one render,
 * a variable has the same value wherever it and all that it used have the same definitions.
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
