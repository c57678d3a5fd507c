import type { ASTNode } from '@marcbachmann/cel-js';
import { describeType, scalarText } from '@nx-manifests/core';
import { ExpressionFault, typeFault, type Scope } from '../model/expression';
import { compileAccess } from './access';
import { celOperation, requireStandardFunction } from './cel';
import { HELPERS } from './functions';
import { callHelper } from './helper';
import { MACROS } from './macros';
import { binaryOperator, isTrue } from './operators';

// cel-js parses expressions and supplies CEL's operators and functions, but the tree is walked here.
// Its own walk has no limit on work, quotes values in errors, drops or reorders some keys of map
// literals, and refuses to mix types as manifests do (`cond ? 80 : 'http'`).

/** `locals` holds the variables of the enclosing loops, outermost first. */
export type Run = (scope: Scope, locals: unknown[]) => unknown;

export interface Context {
  readonly source: string;
  readonly localNames: readonly string[];
  /** Passed along so that the files which compile parts of the tree need not import this one. */
  compile(node: ASTNode, context: Context): Run;
}

export function compileTree(tree: ASTNode, source: string): Run {
  return compile(tree, { source, localNames: [], compile });
}

function compile(node: ASTNode, context: Context): Run {
  switch (node.op) {
    case 'value':
      return () => node.args;
    case 'id':
    case '.':
    case '.?':
    case '[]':
    case '[?]':
      return compileAccess(node, context, false);
    case 'list': {
      const items = compileAll(node.args, context);
      return (scope, locals) => items(scope, locals).filter((item) => item !== undefined);
    }
    case 'map':
      return compileMap(node.args, context);
    case 'call':
      return compileCall(node.args[0], node.args[1], false, context);
    case 'rcall':
      return compileCall(node.args[0], [node.args[1], ...node.args[2]], true, context);
    case '?:': {
      const [test, yes, no] = node.args.map((part) => compile(part, context)) as [Run, Run, Run];
      return (scope, locals) => (isTrue(test(scope, locals), "'?'") ? yes : no)(scope, locals);
    }
    case '&&':
    case '||':
      return compileLogic(node.op, compile(node.args[0], context), compile(node.args[1], context));
    case '!_': {
      const operand = compile(node.args, context);
      return (scope, locals) => !isTrue(operand(scope, locals), "'!'");
    }
    case '-_': {
      const [operands, negate] = [compileAll([node.args], context), celOperation("'-'", '-a0')];
      return (scope, locals) => negate(operands(scope, locals));
    }
    default: {
      const [left, right] = [compile(node.args[0], context), compile(node.args[1], context)];
      const operate = binaryOperator(node.op);
      return (scope, locals) => operate(left(scope, locals), right(scope, locals), scope.budget);
    }
  }
}

function compileAll(nodes: ASTNode[], context: Context): (scope: Scope, locals: unknown[]) => unknown[] {
  const runs = nodes.map((node) => compile(node, context));
  return (scope, locals) => {
    scope.budget.spend(runs.length);
    return runs.map((run) => run(scope, locals));
  };
}

function compileMap(entries: [ASTNode, ASTNode][], context: Context): Run {
  const pairs = entries.map((entry) => compileAll(entry, context));
  return (scope, locals) => {
    const map = new Map<string, unknown>();
    for (const pair of pairs) {
      const [key, value] = pair(scope, locals);
      const name = scalarText(key);
      if (name === undefined) throw typeFault(`a key must be text, but this is ${describeType(key)}`);
      if (value !== undefined) map.set(name, value);
    }
    return map;
  };
}

/**
 * As in CEL, an error on one side is ignored if the other side decides the result: `error || true` is true.
 */
function compileLogic(operator: '&&' | '||', left: Run, right: Run): Run {
  const [decisive, label] = [operator === '||', `'${operator}'`];
  return (scope, locals) => {
    try {
      if (isTrue(left(scope, locals), label) === decisive) return decisive;
    } catch (error) {
      const isExcusable = error instanceof ExpressionFault && error.code === 'missing-key';
      if (isExcusable && right(scope, locals) === decisive) return decisive;
      throw error;
    }
    return isTrue(right(scope, locals), label);
  };
}

/** A method's receiver is its first operand, so every helper can be called either way. */
function compileCall(name: string, nodes: ASTNode[], isMethod: boolean, context: Context): Run {
  const [receiver, ...rest] = nodes;
  const isQualified = isMethod && receiver?.op === 'id' && MACROS.has(`${receiver.args}.${name}`);
  const fullName = isQualified ? `${receiver.args}.${name}` : name;
  const macro = MACROS.get(fullName);
  if (macro) return macro(fullName, isQualified ? rest : nodes, context);

  const operands = compileAll(nodes, context);
  const helper = HELPERS.get(name);
  if (helper) return (scope, locals) => callHelper(name, helper, operands(scope, locals), scope);

  requireStandardFunction(name, [...HELPERS.keys(), ...MACROS.keys()]);
  const names = nodes.map((_node, index) => `a${index}`);
  const source = isMethod ? `a0.${name}(${names.slice(1).join()})` : `${name}(${names.join()})`;
  const operation = celOperation(`${name}()`, source);
  return (scope, locals) => {
    const values = operands(scope, locals);
    if (values.length > 0 && values[0] === undefined) return undefined;
    for (const value of values) if (typeof value === 'string') scope.budget.spendOnText(value.length);
    const result = operation(values);
    scope.budget.spendOn(result);
    return result;
  };
}
