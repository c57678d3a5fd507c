import type { GoFunction } from '../function';
import type { Evaluator, Site } from '../run/frame';
import { isTruthy, type Value } from '../value';
import { bindArgument, type Argument } from './arguments';

type Call = (...args: Value[]) => Value;

const TEXT_FUNCTIONS = new Set(['print', 'printf', 'println', 'toString', 'quote', 'squote', 'cat']);

const readContext: Evaluator = (_, frame) => frame.runtime.context as Value;

function reportingFloats(evaluate: Evaluator, site: Site): Evaluator {
  return (dot, frame) => {
    const value = evaluate(dot, frame);
    return typeof value === 'number' ? frame.reportFloat(value, site.offset) : value;
  };
}

/**
 * Whether the argument has a verb for floats, as in `printf "%.2f" x`. The author then chose the format, so
 * it is not reported.
 */
function hasFloatVerb([format]: readonly Argument[], index: number): boolean {
  const text = format?.node?.type === 'constant' && format.node.value;
  if (typeof text !== 'string') return false;
  const directives = text.match(/%[^a-z%]*[a-z%]/gi)?.filter((directive) => !directive.endsWith('%'));
  return /[efg]$/i.test(directives?.[index - 1] ?? '');
}

function wrongCount({ parameters, rest }: GoFunction, args: readonly Argument[], site: Site): Evaluator {
  const count = args.length;
  const noun = parameters.length === 1 ? 'argument' : 'arguments';
  const hint = args.some(({ node }) => !node) ? ', counting the piped value' : '';
  const wanted = `${rest ? 'at least ' : ''}${parameters.length}`;
  const message = `${site.name} takes ${wanted} ${noun}, but is given ${count}${hint}`;
  return (_, frame) => {
    throw frame.error('wrong-arguments', message, site.offset, { functionName: site.name });
  };
}

export function compileCall(target: GoFunction, args: readonly Argument[], site: Site): Evaluator {
  const { parameters, rest } = target;
  if (rest ? args.length < parameters.length : args.length !== parameters.length) {
    return wrongCount(target, args, site);
  }
  if (target.stopsAt !== undefined) return shortCircuit(args, target.stopsAt);
  const makesText = TEXT_FUNCTIONS.has(site.name!);
  const evaluators = args.map((argument, index) => {
    const evaluate = bindArgument(argument, parameters[index] ?? rest!, site);
    if (!makesText || argument.node?.type === 'constant') return evaluate;
    return site.name === 'printf' && hasFloatVerb(args, index) ? evaluate : reportingFloats(evaluate, site);
  });
  if (target.usesContext) evaluators.unshift(readContext);
  return invoke(target.call as Call, evaluators, site);
}

function shortCircuit(args: readonly Argument[], stopsAt: boolean): Evaluator {
  const evaluators = args.map(({ evaluate }) => evaluate);
  return (dot, frame) => {
    let value: Value;
    for (let index = 0; index < evaluators.length; index++) {
      value = evaluators[index]!(dot, frame);
      if (isTruthy(value) === stopsAt) break;
    }
    return value;
  };
}

/**
 * Calls with one to three arguments are the most common. Each gets its own closure, to avoid allocating an
 * array.
 */
function invoke(call: Call, evaluators: readonly Evaluator[], site: Site): Evaluator {
  const [first, second, third] = evaluators as [Evaluator, Evaluator, Evaluator];
  switch (evaluators.length) {
    case 1:
      return (dot, frame) => {
        const a = first(dot, frame) ?? null;
        frame.site = site;
        return frame.checkResult(call(a));
      };
    case 2:
      return (dot, frame) => {
        const a = first(dot, frame) ?? null;
        const b = second(dot, frame) ?? null;
        frame.site = site;
        return frame.checkResult(call(a, b));
      };
    case 3:
      return (dot, frame) => {
        const a = first(dot, frame) ?? null;
        const b = second(dot, frame) ?? null;
        const c = third(dot, frame) ?? null;
        frame.site = site;
        return frame.checkResult(call(a, b, c));
      };
    default:
      return (dot, frame) => {
        const args: Value[] = [];
        for (let index = 0; index < evaluators.length; index++)
          args.push(evaluators[index]!(dot, frame) ?? null);
        frame.site = site;
        return frame.checkResult(call(...args));
      };
  }
}
