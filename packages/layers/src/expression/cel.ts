import type { ASTNode, Environment } from '@marcbachmann/cel-js';
import { describeType, remembered, suggest } from '@nx-manifests/core';
import { ABSENT_NOTE, ExpressionFault, typeFault } from '../model/expression';

type CelError = Error & { code?: string; summary?: string };

let environment: Environment | undefined;

function cel(): Environment {
  if (environment) return environment;
  const library = require('@marcbachmann/cel-js') as typeof import('@marcbachmann/cel-js');
  return (environment = new library.Environment({
    unlistedVariablesAreDyn: true,
    enableOptionalTypes: true,
  }));
}

/** CEL reserves the word `namespace`, but users need it as a variable. It is renamed to this for parsing. */
const NAMESPACE_ALIAS = '__nspace_';

export function identifierName(parsedName: string): string {
  return parsedName === NAMESPACE_ALIAS ? 'namespace' : parsedName;
}

export function parseCel(source: string): ASTNode {
  const strings = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<![\w.?])namespace\b/gs;
  const aliased = source.replace(strings, (match) => (match === 'namespace' ? NAMESPACE_ALIAS : match));
  try {
    return cel().parse(aliased).ast;
  } catch (error) {
    const { summary = 'it is too deeply nested' } = error as CelError;
    const cause = summary
      .replace(/^[A-Z]/, (letter) => letter.toLowerCase())
      .replace('EOF', 'the end')
      .replace('\u00a0', 'a no-break space');
    throw new ExpressionFault('expression-syntax', `invalid expression: ${cause}`);
  }
}

type Operation = (operands: unknown[]) => unknown;

const operations = new Map<string, Operation>();

/** A built-in CEL operator or function. `source` calls it on the operands `a0`, `a1`, …, as in `a0 + a1`. */
export function celOperation(label: string, source: string): Operation {
  return remembered(operations, source, () => compileOperation(label, source));
}

function compileOperation(label: string, source: string): Operation {
  const run = cel().parse(source);
  return (operands) => {
    try {
      return run(new Map(operands.map((operand, index) => [`a${index}`, operand])));
    } catch (error) {
      // The library's messages quote values, so only its codes are used.
      const { code = 'invalid_argument' } = error as CelError;
      if (/overload|unknown_variable/.test(code)) throw operandFault(label, operands);
      throw new ExpressionFault('expression-failed', `${label} failed: ${code.replaceAll('_', ' ')}`);
    }
  };
}

export function operandFault(label: string, operands: unknown[]): ExpressionFault {
  const message = `${label} cannot take ${operands.map(describeType).join(' and ') || 'no arguments'}`;
  return operands.includes(undefined) ? typeFault(message, ABSENT_NOTE) : typeFault(message);
}

let standardNames: Set<string> | undefined;

export function requireStandardFunction(name: string, otherNames: Iterable<string>): void {
  standardNames ??= new Set(
    cel()
      .getDefinitions()
      .functions.map((definition) => definition.name),
  );
  // `bytes.json()` is not offered, because it returns JavaScript objects. `fromJson` replaces it.
  if (standardNames.has(name) && name !== 'json') return;
  const notes = suggest(name, [...standardNames, ...otherNames]);
  throw new ExpressionFault('unknown-function', `unknown function '${name}'`, notes);
}
