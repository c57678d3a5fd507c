import type { ASTNode } from '@marcbachmann/cel-js';
import { memoize, once, type Data } from '@nx-manifests/core';
import type { Place } from '../basics/problem';
import type { Rule, Schema } from '../schema/schema';
import { NONE, RuleFailure, toCel, Unsupported } from './values';

const STRING_LITERAL = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs;

const parser = once(() => {
  const { Environment } = require('@marcbachmann/cel-js') as typeof import('@marcbachmann/cel-js');
  return new Environment({ unlistedVariablesAreDyn: true, enableOptionalTypes: true });
});

const parse = memoize((rule): ASTNode | Unsupported => {
  try {
    return parser().parse(rule).ast;
  } catch (error) {
    return new Unsupported(`it cannot be parsed (${(error as { summary?: string }).summary ?? 'too deep'})`);
  }
});

/** Why a rule cannot be parsed, if it cannot. The fault may be the parser's, so it is not an error. */
export function syntaxFault(rule: string): string | undefined {
  const tree = parse(rule);
  return tree instanceof Unsupported ? tree.message : undefined;
}

/** Runs the `x-kubernetes-validations` of a schema on its value. */
export function checkRules(value: Data, schema: Schema, place: Place): void {
  for (const rule of schema.rules ?? []) {
    const text = rule.rule.trim().replace(/\s+/g, ' ');
    try {
      if (holds(rule, value, schema)) continue;
      // `messageExpression` is not used, because it may quote a secret value.
      const notes = rule.message ? [`the rule is: ${text}`] : [];
      place
        .at(...stepsOf(rule.fieldPath))
        .report('failed-rule', `fails a rule of its CRD: ${rule.message.trim() || text}`, notes);
    } catch (error) {
      if (error instanceof RuleFailure) {
        place.report('failed-rule', `fails a rule of its CRD, because ${error.message}`, [
          `the rule is: ${text}`,
        ]);
      } else if (error instanceof Unsupported) {
        place.report('unchecked-rule', `was not checked by the rule ${text}`, [error.message]);
      } else throw error;
    }
  }
}

function holds({ rule, optionalOldSelf }: Rule, value: Data, schema: Schema): boolean {
  if (!optionalOldSelf && /(?<![\w.])oldSelf\b/.test(rule.replace(STRING_LITERAL, ''))) {
    throw new Unsupported('it applies to updates only, and needs the resource that is in the cluster');
  }
  const tree = parse(rule);
  if (tree instanceof Unsupported) throw tree;
  // Loaded on first use, because its tables of functions would slow the start of every command.
  const { Evaluation } = require('./evaluate') as typeof import('./evaluate');
  return new Evaluation().test(
    tree,
    new Map([
      ['self', toCel(value, schema)],
      ['oldSelf', NONE],
    ]),
  );
}

/** The keys of a path such as `.limits['example.com/gpu']`. */
function stepsOf(fieldPath: string): string[] {
  return [...fieldPath.matchAll(/\['([^']*)'\]|\.([^.[]+)/g)].map(([, quoted, plain]) => quoted ?? plain!);
}
