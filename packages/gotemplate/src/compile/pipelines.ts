import type { Command, ConstantNode, Operand, Pipeline } from '../parse/nodes';
import type { Evaluator } from '../run/frame';
import type { Argument } from './arguments';
import { compileCall } from './calls';
import { compileFields } from './fields';
import type { Scope, Setter } from './scope';

const readDot: Evaluator = (dot) => dot;

export function compilePipeline(pipeline: Pipeline, scope: Scope): Evaluator {
  const evaluate = compileCommands(pipeline, scope);
  const [store] = compileTargets(pipeline, scope);
  if (!store) return evaluate;
  return (dot, frame) => {
    const value = evaluate(dot, frame) ?? undefined;
    store(value, frame);
    return value;
  };
}

/**
 * Compiles the commands but not the variables. A caller that stores the result must turn nil into "missing",
 * as Go does.
 */
export function compileCommands({ commands }: Pipeline, scope: Scope): Evaluator {
  if (commands.length === 1) return compileCommand(commands[0]!, undefined, scope);
  // The piped value is the last argument but is evaluated first, so it is kept in a slot until the call.
  const slot = scope.newSlot();
  const piped: Evaluator = (_, frame) => frame.slots[slot];
  const stages = commands.map((command, index) =>
    compileCommand(command, index > 0 ? piped : undefined, scope),
  );
  return (dot, frame) => {
    for (let index = 0; index < stages.length; index++) frame.slots[slot] = stages[index]!(dot, frame);
    return frame.slots[slot];
  };
}

export function compileTargets({ variables, assigns }: Pipeline, scope: Scope): Setter[] {
  return variables.map((variable) => (assigns ? scope.setter(variable) : scope.declare(variable)));
}

function compileCommand(command: Command, piped: Evaluator | undefined, scope: Scope): Evaluator {
  const head = command[0];
  if (command.length === 1 && !piped) {
    const isNil = head.type === 'constant' && head.value === null;
    return isNil
      ? refuse(head, 'nil can only be an argument of a function; for an empty value, write ""')
      : compileOperand(head, scope);
  }
  if (head.type !== 'function' && head.type !== 'fields')
    return refuse(head, 'this is a value, so it takes no arguments; is a function name or a "|" missing?');

  const receiver = head.type === 'fields' && head.receiver ? compileOperand(head.receiver, scope) : undefined;
  const mark = scope.mark();
  const args: Argument[] = command.slice(1).map((node) => ({ evaluate: compileOperand(node, scope), node }));
  if (piped) args.push({ evaluate: piped, node: undefined });
  const call =
    head.type === 'fields' ? compileFields(head, receiver, args) : compileCall(head.target, args, head);
  return scope.withOptionalDeclarations(mark, call);
}

function compileOperand(node: Operand, scope: Scope): Evaluator {
  switch (node.type) {
    case 'fields':
      return compileFields(node, node.receiver && compileOperand(node.receiver, scope), []);
    case 'constant':
      return compileConstant(node);
    case 'dot':
      return readDot;
    case 'variable':
      return scope.getter(node);
    case 'group':
      return compilePipeline(node.pipeline, scope);
    case 'function':
      return compileCall(node.target, [], node);
  }
}

function compileConstant(node: ConstantNode): Evaluator {
  const { value } = node;
  return value === undefined
    ? refuse(
        node,
        `${node.integer} is too large for a 64-bit integer; put it in double quotes to keep its digits`,
      )
    : () => value;
}

/** Fails when it runs, not when it is compiled. Helm accepts these mistakes in a branch that is never taken. */
function refuse({ offset }: Operand, message: string): Evaluator {
  return (_, frame) => {
    throw frame.error('wrong-arguments', message, offset);
  };
}
