import type { ASTNode } from '@marcbachmann/cel-js';
import { describeType, scalarText, suggest } from '@nx-manifests/core';
import { ExpressionFault, typeFault, type Scope, type Variable } from '../model/expression';
import { celOperation, identifierName } from './cel';
import type { Context, Run } from './compile';

/** One `.key` or `[index]` of a chain such as `values.ports[0].name`. */
interface Step {
  readonly key: Run;
  /** Set only where the key is written in the expression, and so is safe to show. */
  readonly literalKey?: string;
  readonly isOptional: boolean;
  /** The chain before this step, as written. */
  readonly subject: string;
}

const TYPE_NAMES = ['bool', 'bytes', 'double', 'int', 'list', 'map', 'null_type', 'string', 'type', 'uint'];

/**
 * In `a.?b.c`, a missing or null `b` or `c` gives an absent value instead of an error.
 * With `isLenient`, that applies to every step of the chain.
 */
export function compileAccess(node: ASTNode, context: Context, isLenient: boolean): Run {
  const { root, steps } = unchain(node, context, isLenient);
  const finish = (start: unknown, from: number, scope: Scope, locals: unknown[]): unknown => {
    let value = start;
    for (let index = from; index < steps.length; index++) {
      const step = steps[index] as Step;
      value = select(value, step.key(scope, locals), step);
    }
    return value === null && (steps.at(-1)?.isOptional ?? isLenient) ? undefined : value;
  };
  if (root.op !== 'id') {
    const run = context.compile(root, context);
    return (scope, locals) => finish(run(scope, locals), 0, scope, locals);
  }
  const name = identifierName(root.args);
  const slot = context.localNames.lastIndexOf(name);
  if (slot >= 0) return (scope, locals) => finish(locals[slot], 0, scope, locals);
  return (scope, locals) => {
    let variable = scope.variable(name);
    if (!variable && TYPE_NAMES.includes(name)) return finish(celOperation(name, name)([]), 0, scope, locals);
    if (!variable) throw unknownVariable(name, scope);
    let taken = 0;
    for (const { literalKey } of steps) {
      const entry: Variable | undefined = literalKey === undefined ? undefined : variable.entry?.(literalKey);
      if (!entry) break;
      variable = entry;
      taken++;
    }
    return finish(variable.value(), taken, scope, locals);
  };
}

export function unknownVariable(name: string, scope: Scope): ExpressionFault {
  const names = scope.variableNames().sort();
  const known =
    names.length > 0 ? `the variables here are ${names.join(', ')}` : 'no variable is defined here';
  return new ExpressionFault(
    'unknown-variable',
    `unknown variable '${name}'`,
    [...suggest(name, names), known],
    name,
  );
}

function unchain(node: ASTNode, context: Context, isLenient: boolean): { root: ASTNode; steps: Step[] } {
  if (node.op !== '.' && node.op !== '.?' && node.op !== '[]' && node.op !== '[?]') {
    return { root: node, steps: [] };
  }
  const [subject, key] = node.args;
  const { root, steps } = unchain(subject, context, isLenient);
  const literal = typeof key === 'string' ? key : key.op === 'value' ? key.args : undefined;
  steps.push({
    key: typeof key === 'string' ? (): string => key : context.compile(key, context),
    literalKey: typeof literal === 'string' ? literal : undefined,
    isOptional: isLenient || node.op.includes('?') || (steps.at(-1)?.isOptional ?? false),
    subject: context.source.slice(subject.start, subject.end),
  });
  return { root, steps };
}

function select(container: unknown, key: unknown, step: Step): unknown {
  if (container === undefined || (container === null && step.isOptional)) return undefined;
  let value: unknown;
  if (container instanceof Map) value = container.get(scalarText(key));
  else if (Array.isArray(container) && typeof key === 'bigint') value = container[Number(key)];
  else if (container !== null) {
    const wanted =
      step.literalKey === undefined ? `item for ${describeType(key)}` : `key '${step.literalKey}'`;
    throw typeFault(`${step.subject} is ${describeType(container)}, which has no ${wanted}`);
  }
  if (value !== undefined || step.isOptional) return value;
  throw missingKey(container, step);
}

/** Helm reads values as YAML 1.1, where the key `on` becomes `true`, and `n` becomes `false`. */
function booleanKeyNotes(container: unknown, key: string): string[] {
  const read = /^(y|yes|on)$/i.test(key) ? 'true' : /^(n|no|off)$/i.test(key) ? 'false' : undefined;
  return read && container instanceof Map && container.has(read)
    ? [`in a values file, the key ${key} is read as ${read}; put it in quotes there`]
    : [];
}

function missingKey(container: unknown, { subject, literalKey }: Step): ExpressionFault {
  if (literalKey === undefined) {
    return new ExpressionFault('missing-key', `${subject} has no such item`, [
      `if it is optional, write ${subject}[?…]`,
    ]);
  }
  const optional = /^\w+$/.test(literalKey) ? `.?${literalKey}` : `[?'${literalKey}']`;
  return new ExpressionFault(
    'missing-key',
    `${subject} has no key '${literalKey}'`,
    [
      ...suggest(literalKey, container instanceof Map ? (container as Map<string, unknown>).keys() : []),
      ...booleanKeyNotes(container, literalKey),
      `if it is optional, write ${subject}${optional}`,
    ],
    literalKey,
  );
}
