import type { VariableOrigin } from '../api';
import type { Scope, Variable } from '../model/expression';
import type { Node } from '../model/node';
import { locationOf } from '../model/position';
import { definitionsOf } from './variables';

/** The variables of `$def` and `meta/` that an expression reads, each followed by those that it is made from. */
export function variableOrigins(node: Node, scope: Scope): VariableOrigin[] {
  const found = new Map<string, VariableOrigin>();
  function visit(expression: Node | undefined): void {
    for (const [name, variable] of expression ? variablesRead(expression, scope) : []) {
      const definitions = definitionsOf(variable);
      if (definitions.length === 0 || found.has(name)) continue;
      found.set(name, { name, definitions: definitions.map(({ at }) => locationOf(at)) });
      visit(definitions.at(-1));
    }
  }
  visit(node);
  return [...found.values()];
}

/** Evaluates the expression again, and notes each variable whose value it asks for. */
function variablesRead(node: Node, scope: Scope): Map<string, Variable> {
  if (node.kind === 'replace') return variablesRead(node.value, scope);
  const read = new Map<string, Variable>();
  const noting = (name: string, variable: Variable | undefined): Variable | undefined =>
    variable && {
      value() {
        read.set(name, variable);
        return variable.value();
      },
      entry: (key) => noting(`${name}.${key}`, variable.entry?.(key)),
    };
  if (node.kind === 'expression') {
    node.expression({ ...scope, variable: (name) => noting(name, scope.variable(name)) });
  }
  return read;
}
