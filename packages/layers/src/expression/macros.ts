import type { ASTNode } from '@marcbachmann/cel-js';
import { isEmpty } from '@nx-manifests/core';
import { ExpressionFault, typeFault } from '../model/expression';
import { compileAccess } from './access';
import { identifierName, operandFault } from './cel';
import type { Context, Run } from './compile';
import { isTrue } from './operators';

/** A call that decides itself which of its operands to evaluate, and with which variables. */
type Macro = (name: string, operands: ASTNode[], context: Context) => Run;

function usageFault(name: string, usage: string): ExpressionFault {
  return new ExpressionFault('expression-syntax', `invalid expression: write ${usage.replace('#', name)}`);
}

/** A macro whose first operand may be missing without a fault. */
function lenient(
  usage: string,
  count: number,
  use: (value: unknown, other: () => unknown) => unknown,
): Macro {
  return (name, [first, second, ...rest], context) => {
    if (!first || (second ? 2 : 1) + rest.length !== count) throw usageFault(name, usage);
    const value = compileAccess(first, context, true);
    const other = second && context.compile(second, context);
    return (scope, locals) => use(value(scope, locals), () => other?.(scope, locals));
  };
}

function required(value: unknown, message: () => unknown): unknown {
  if (value != null && value !== '') return value;
  const text = message();
  throw typeof text === 'string'
    ? new ExpressionFault('required-value', text)
    : operandFault('required()', [text]);
}

function present(value: unknown): unknown {
  if (value === undefined) throw typeFault('value() was called on an absent value');
  return value;
}

function withLocals(context: Context, nodes: (ASTNode | undefined)[], fault: () => Error): Context {
  const names = nodes.map((node) => {
    if (node?.op !== 'id') throw fault();
    return identifierName(node.args);
  });
  return { ...context, localNames: [...context.localNames, ...names] };
}

/**
 * A macro that binds a local variable for its last operand, such as `cel.bind(name, value, body)`.
 * `operandOrder` holds the indexes of the name and the value.
 */
function binding(usage: string, operandOrder: [number, number], skipsAbsent: boolean): Macro {
  return (name, operands, context) => {
    const [variable, bound] = operandOrder.map((index) => operands[index]);
    if (!bound || !operands[2] || operands.length > 3) throw usageFault(name, usage);
    const value = context.compile(bound, context);
    const body = context.compile(
      operands[2],
      withLocals(context, [variable], () => usageFault(name, usage)),
    );
    return (scope, locals) => {
      const local = value(scope, locals);
      return local === undefined && skipsAbsent ? undefined : body(scope, [...locals, local]);
    };
  };
}

/** One iteration of a loop: the list's index or map's key, the first loop variable, and the body's result. */
interface Turn {
  readonly key: unknown;
  readonly item: unknown;
  result(): unknown;
}

/**
 * `range.name(variables…, [filter,] body)`. One variable is a list's item or a map's key; two are the
 * index or key, and the value. A loop over an absent value is absent.
 */
function loop(variableCount: 1 | 2, collect: (turns: Turn[], label: string) => unknown): Macro {
  const usage = variableCount === 1 ? 'list.#(item, expression)' : 'map.#(key, value, expression)';
  return (name, [rangeNode, ...rest], context) => {
    const bodies = rest.slice(variableCount);
    if (!rangeNode || bodies.length < 1 || bodies.length > 2) throw usageFault(name, usage);
    const range = context.compile(rangeNode, context);
    const inner = withLocals(context, rest.slice(0, variableCount), () => usageFault(name, usage));
    const [body, filter] = bodies.map((node) => context.compile(node, inner)).reverse() as [Run, Run?];
    const label = `${name}()`;
    const bodyLength = bodies.reduce((length, { start, end }) => length + end - start, 0);
    return (scope, locals) => {
      const collection = range(scope, locals);
      if (collection === undefined) return undefined;
      if (!(collection instanceof Map || Array.isArray(collection))) throw operandFault(label, [collection]);
      const turns: Turn[] = [];
      collection.forEach((value: unknown, index: unknown) => {
        scope.budget.spendOnText(bodyLength);
        const key = typeof index === 'number' ? BigInt(index) : index;
        const item = collection instanceof Map ? key : value;
        const bound = variableCount === 1 ? [...locals, item] : [...locals, key, value];
        if (filter && !isTrue(filter(scope, bound), label)) return;
        turns.push({ key, item, result: () => body(scope, bound) });
      });
      return collect(turns, label);
    };
  };
}

function results(turns: Turn[]): unknown[] {
  return turns.map((turn) => turn.result()).filter((result) => result !== undefined);
}

function passing(turns: Turn[], label: string): unknown[] {
  return turns.filter((turn) => isTrue(turn.result(), label)).map((turn) => turn.item);
}

function resultsByKey(turns: Turn[]): Map<string, unknown> {
  const entries = turns.map((turn): [string, unknown] => [String(turn.key), turn.result()]);
  return new Map(entries.filter(([, result]) => result !== undefined));
}

function joinedResults(turns: Turn[], label: string): Map<string, unknown> {
  const entries = results(turns).flatMap((result) => {
    if (!(result instanceof Map)) throw operandFault(label, [result]);
    return [...(result as Map<string, unknown>)];
  });
  return new Map(entries);
}

export const MACROS: ReadonlyMap<string, Macro> = new Map(
  Object.entries({
    has: lenient('#(a.b)', 1, (value) => value !== undefined),
    hasValue: lenient('a.?b.#()', 1, (value) => value !== undefined),
    value: lenient('a.?b.#()', 1, present),
    or: lenient('a.?b.#(c.?d)', 2, (value, other) => value ?? other()),
    orValue: lenient('a.?b.#(fallback)', 2, (value, other) => value ?? other()),
    default: lenient('#(a.b, fallback)', 2, (value, other) => value ?? other()),
    required: lenient('#(a.b, message)', 2, required),
    empty: lenient('#(a.b)', 1, isEmpty),
    nonEmpty: lenient('#(a.b)', 1, (value) => (isEmpty(value) ? undefined : value)),
    'optional.of': lenient('#(a)', 1, (value) => value),
    'optional.none': (): Run => () => undefined,
    optMap: binding('a.?b.#(name, expression)', [1, 0], true),
    'cel.bind': binding('#(name, value, expression)', [0, 1], false),
    all: loop(1, (turns, label) => turns.every((turn) => isTrue(turn.result(), label))),
    exists: loop(1, (turns, label) => turns.some((turn) => isTrue(turn.result(), label))),
    exists_one: loop(1, (turns, label) => passing(turns, label).length === 1),
    filter: loop(1, passing),
    map: loop(1, results),
    transformList: loop(2, results),
    transformMap: loop(2, resultsByKey),
    transformMapEntry: loop(2, joinedResults),
  }),
);
