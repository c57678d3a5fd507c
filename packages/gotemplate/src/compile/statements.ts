import { formatActionValue } from '../format/operand';
import type { ActionNode, Body, ChoiceNode, RangeNode, Statement, TemplateNode } from '../parse/nodes';
import type { Frame, Site } from '../run/frame';
import { isTruthy, type Value } from '../value';
import { compileCommands, compilePipeline, compileTargets } from './pipelines';
import { loopRunner } from './range';
import { Scope } from './scope';

/** Appends to the frame's output, and returns the jump that cut it short, if one did. */
export type Runner = (dot: Value, frame: Frame) => 'break' | 'continue' | undefined;

export interface Program {
  readonly run: Runner;
  readonly slotCount: number;
}

export function compileProgram(body: Body): Program {
  const scope = new Scope();
  const run = compileBody(body, scope);
  return { run, slotCount: scope.slotCount };
}

function compileBody(body: Body, scope: Scope): Runner {
  const mark = scope.mark();
  const parts = body.map((statement) =>
    typeof statement === 'string' ? statement : compileStatement(statement, scope),
  );
  scope.release(mark);
  const [first] = parts;
  if (parts.length === 1 && typeof first === 'function') return first;
  return (dot, frame) => {
    frame.meter.steps += parts.length;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]!;
      if (typeof part === 'string') {
        frame.output += part;
      } else {
        const jump = part(dot, frame);
        if (jump !== undefined) return jump;
      }
    }
    return undefined;
  };
}

function compileStatement(node: Exclude<Statement, string>, scope: Scope): Runner {
  switch (node.type) {
    case 'action':
      return compileAction(node, scope);
    case 'if':
    case 'with':
      return compileChoice(node, scope);
    case 'range':
      return compileRange(node, scope);
    case 'template':
      return compileTemplateCall(node, scope);
    case 'break':
      return () => 'break';
    case 'continue':
      return () => 'continue';
  }
}

function compileAction({ pipeline }: ActionNode, scope: Scope): Runner {
  const evaluate = compilePipeline(pipeline, scope);
  if (pipeline.variables.length > 0) return (dot, frame) => void evaluate(dot, frame);
  const site: Site = { offset: pipeline.offset };
  return (dot, frame) => {
    const value = evaluate(dot, frame);
    const text = typeof value === 'string' ? value : print(value, site, frame);
    frame.output += text;
    return undefined;
  };
}

function print(value: Value, site: Site, frame: Frame): string {
  frame.site = site;
  if (typeof value === 'number') frame.reportFloat(value, site.offset);
  return formatActionValue(value);
}

function compileChoice(node: ChoiceNode, scope: Scope): Runner {
  const mark = scope.mark();
  const branches = node.branches.map(({ pipeline, body }) => ({
    test: compilePipeline(pipeline, scope),
    run: compileBody(body, scope),
  }));
  const otherwise = node.otherwise && compileBody(node.otherwise, scope);
  scope.release(mark);
  const movesDot = node.type === 'with';
  return (dot, frame) => {
    for (let index = 0; index < branches.length; index++) {
      const branch = branches[index]!;
      const value = branch.test(dot, frame);
      if (isTruthy(value)) return branch.run(movesDot ? value : dot, frame);
    }
    return otherwise?.(dot, frame);
  };
}

function compileRange(node: RangeNode, scope: Scope): Runner {
  const { pipeline } = node;
  const mark = scope.mark();
  const evaluate = compileCommands(pipeline, scope);
  const targets = compileTargets(pipeline, scope);
  const body = compileBody(node.body, scope);
  const otherwise = node.otherwise && compileBody(node.otherwise, scope);
  scope.release(mark);
  return loopRunner({ pipeline, evaluate, targets, body, otherwise });
}

function compileTemplateCall({ offset, name, pipeline }: TemplateNode, scope: Scope): Runner {
  const evaluate = pipeline && compilePipeline(pipeline, scope);
  const site: Site = { offset };
  return (dot, frame) => {
    const data = evaluate?.(dot, frame);
    frame.site = site;
    const text = frame.runtime.execute(name, data);
    frame.output += text;
    return undefined;
  };
}
