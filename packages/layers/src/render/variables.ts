import type { Data } from '../data';
import { ExpressionFault, type Scope, type Variable } from '../expression/expression';
import { MAX_CHAIN } from '../limits';
import { mergeData } from '../merge/merge';
import { Replacement, settle, type Value } from '../merge/value';
import type { Definition } from '../source/document';
import { constantOf, type Node } from '../source/node';
import { errorAt } from '../source/position';
import { evaluate } from './evaluate';

/** What all documents of one render share. */
export interface Surroundings extends Pick<Scope, 'budget' | 'readFile' | 'expandsImageTags'> {
  readonly builtIns: ReadonlyMap<string, Variable>;
  readonly meta: readonly Definition[];
}

/** The variables of one document: those of `meta/`, then those of its parents, then its own. */
export function createScope(
  { builtIns, meta, ...services }: Surroundings,
  definitions: readonly Definition[],
): Scope {
  const nodesByName = new Map<string, Node[]>();
  for (const { name, at, value } of [...meta, ...definitions]) {
    if (builtIns.has(name)) throw errorAt(at, 'reserved-variable', `the variable '${name}' is built in`);
    append(nodesByName, name, value);
  }
  const variables = new Map(builtIns);
  const scope: Scope = {
    ...services,
    variable: (name) => variables.get(name),
    variableNames: () => [...variables.keys()],
  };
  const inProgress: DefinedVariable[] = [];
  for (const [name, nodes] of nodesByName)
    variables.set(name, new DefinedVariable(name, nodes, scope, inProgress));
  return scope;
}

function append(lists: Map<string, Node[]>, name: string, node: Node): void {
  const list = lists.get(name);
  if (list) list.push(node);
  else lists.set(name, [node]);
}

/** Evaluated on first use, and only as far as no later definition overrides it. */
class DefinedVariable implements Variable {
  private result?: { readonly value: Data | undefined };
  private entries?: ReadonlyMap<string, DefinedVariable> | null;

  constructor(
    private readonly name: string,
    private readonly nodes: readonly Node[],
    private readonly scope: Scope,
    private readonly inProgress: DefinedVariable[],
  ) {}

  entry(key: string): Variable | undefined {
    return this.literalEntries()?.get(key);
  }

  value(): Data | undefined {
    if (this.result) return this.result.value;
    this.refuseCycle();
    this.inProgress.push(this);
    try {
      this.result = { value: this.compute() };
    } finally {
      this.inProgress.pop();
    }
    return this.result.value;
  }

  private refuseCycle(): void {
    const start = this.inProgress.indexOf(this);
    if (start >= 0) {
      const names = [...this.inProgress.slice(start), this].map(({ name }) => name);
      throw new ExpressionFault('variable-cycle', `variables form a cycle: ${names.join(' -> ')}`);
    }
    if (this.inProgress.length > MAX_CHAIN) {
      throw new ExpressionFault('limit', `a chain of variables is more than ${MAX_CHAIN} long`);
    }
  }

  private compute(): Data | undefined {
    const constant = this.nodes.length === 1 ? constantOf(this.nodes[0] as Node) : undefined;
    if (constant !== undefined) return settle(constant);
    const entries = this.literalEntries();
    if (!entries) return this.mergeDefinitions();
    const map = new Map<string, Data>();
    for (const [key, variable] of entries) {
      const value = variable.value();
      if (value != null) map.set(key, value);
    }
    return map;
  }

  private mergeDefinitions(): Data | undefined {
    const values: Value[] = [];
    for (const node of this.nodes.toReversed()) {
      const value = evaluate(node, this.scope);
      if (value === undefined) continue;
      values.unshift(value);
      if (typeof value !== 'object' || value === null || value instanceof Replacement) break;
    }
    return values.reduce<Data | undefined>((base, over) => mergeData(base, over), undefined);
  }

  /** The entries as variables of their own, if every definition is a map with literal keys. */
  private literalEntries(): ReadonlyMap<string, DefinedVariable> | null {
    if (this.entries !== undefined) return this.entries;
    const nodesByKey = new Map<string, Node[]>();
    for (const node of this.nodes) {
      if (node.kind !== 'map' || node.condition) return (this.entries = null);
      for (const { key, value } of node.entries) {
        if (typeof key !== 'string') return (this.entries = null);
        append(nodesByKey, key, value);
      }
    }
    const entries = new Map<string, DefinedVariable>();
    for (const [key, nodes] of nodesByKey) {
      entries.set(key, new DefinedVariable(`${this.name}.${key}`, nodes, this.scope, this.inProgress));
    }
    return (this.entries = entries);
  }
}
