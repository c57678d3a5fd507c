import type { Data, Diagnostic } from '@nx-manifests/core';
import { MAX_CHAIN } from '../limits';
import { mergeData } from '../merge/merge';
import { Replacement, settle, type Value } from '../merge/value';
import type { Definition } from '../model/document';
import { ExpressionFault, type Scope, type Variable } from '../model/expression';
import { constantOf, type Node } from '../model/node';
import { errorAt } from '../model/position';
import { evaluate } from './evaluate';
import { respeltVariable } from './respelt-numbers';
import type { Result, SharedResults, Uses } from './shared-results';

/** What all documents of one render share. */
export interface Surroundings extends Pick<Scope, 'budget' | 'readFile' | 'expandsImageTags'> {
  readonly builtIns: ReadonlyMap<string, Variable>;
  readonly results?: SharedResults;
  readonly warnings: Diagnostic[];
}

/** The variables of one document, before any is evaluated. */
export interface VariableTable {
  readonly definitions: readonly (readonly Definition[])[];
  readonly nodesByName: ReadonlyMap<string, readonly Node[]>;
}

/** Takes the definitions file by file: those of `meta/`, then those of the parents, then the document's own. */
export function variableTable(definitions: VariableTable['definitions']): VariableTable {
  const nodesByName = new Map<string, Node[]>();
  for (const file of definitions) for (const { name, value } of file) append(nodesByName, name, value);
  return { definitions, nodesByName };
}

export function createScope(
  { builtIns, results, budget, readFile, expandsImageTags, warnings }: Surroundings,
  { definitions, nodesByName }: VariableTable,
): Scope {
  for (const name of builtIns.keys()) {
    const taken = nodesByName.has(name) && definitions.flat().find((definition) => definition.name === name);
    if (taken) throw errorAt(taken.at, 'reserved-variable', `the variable '${name}' is built in`);
  }
  const variables = new Map<string, Variable>();
  const scope: Scope = {
    budget,
    readFile,
    expandsImageTags,
    variable(name) {
      const builtIn = builtIns.get(name);
      if (builtIn) return builtIn;
      const nodes = nodesByName.get(name);
      document.inProgress.at(-1)?.uses.set(name, nodes);
      let variable = variables.get(name);
      if (nodes && !variable) variables.set(name, (variable = new DefinedVariable(name, nodes, document)));
      return variable;
    },
    variableNames: () => [...builtIns.keys(), ...nodesByName.keys()],
    noticePrinted(value, at) {
      const warning = respeltVariable(value, at, definitions);
      if (warning) warnings.push(warning);
    },
  };
  const document: DocumentVariables = { scope, nodesByName, results, inProgress: [] };
  return scope;
}

/** The nodes that define a variable, lowest first. A built-in variable has none. */
export function definitionsOf(variable: Variable): readonly Node[] {
  return variable instanceof DefinedVariable ? variable.nodes : [];
}

interface DocumentVariables {
  readonly scope: Scope;
  readonly nodesByName: ReadonlyMap<string, readonly Node[]>;
  readonly results?: SharedResults;
  readonly inProgress: DefinedVariable[];
}

function append(lists: Map<string, Node[]>, name: string, node: Node): void {
  const list = lists.get(name);
  if (list) list.push(node);
  else lists.set(name, [node]);
}

/**
 * A variable from `$def` or `meta/`. It is evaluated on first use. Overridden definitions are not evaluated.
 */
class DefinedVariable implements Variable {
  readonly uses: Uses = new Map();
  private result?: Result;
  private entries?: ReadonlyMap<string, DefinedVariable> | null;

  constructor(
    private readonly name: string,
    readonly nodes: readonly Node[],
    private readonly document: DocumentVariables,
  ) {}

  entry(key: string): Variable | undefined {
    return this.literalEntries()?.get(key);
  }

  value(): Data | undefined {
    const { results, nodesByName, inProgress } = this.document;
    this.result ??= results?.find(this.nodes, nodesByName) ?? this.evaluate();
    const user = inProgress.at(-1);
    if (user) for (const [name, nodes] of this.result.uses) user.uses.set(name, nodes);
    return this.result.value;
  }

  private evaluate(): Result {
    const { results, inProgress } = this.document;
    this.refuseCycle();
    inProgress.push(this);
    try {
      const result = { nodes: this.nodes, uses: this.uses, value: this.compute() };
      results?.add(result);
      return result;
    } finally {
      inProgress.pop();
    }
  }

  private refuseCycle(): void {
    const { inProgress } = this.document;
    const start = inProgress.indexOf(this);
    if (start >= 0) {
      const names = [...inProgress.slice(start), this].map(({ name }) => name);
      throw new ExpressionFault('variable-cycle', `variables form a cycle: ${names.join(' -> ')}`);
    }
    if (inProgress.length > MAX_CHAIN) {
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
      const value = evaluate(node, this.document.scope);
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
      entries.set(key, new DefinedVariable(`${this.name}.${key}`, nodes, this.document));
    }
    return (this.entries = entries);
  }
}
