import { formatActionValue } from '../format/operand';
import type { Body, Branch, ChoiceNode, Pipeline, RangeNode, Statement, TemplateNode } from '../parse/nodes';
import type { Frame, Site } from '../run/frame';
import { loopOver } from '../run/loop';
import { DOT_SLOT, type Instruction, type Label, type Program } from '../run/program';
import { isTruthy, type Value } from '../value';
import { compileCommands, compilePipeline, compileTargets } from './pipelines';
import { Scope, type Setter } from './scope';

/** What a statement takes from the blocks around it. */
interface Surroundings {
  /** The slot that holds dot. */
  readonly dot: number;
  readonly break?: Label;
  readonly continue?: Label;
}

export function compileProgram(body: Body): Program {
  const compiler = new Compiler();
  compiler.body(body, { dot: DOT_SLOT });
  return { instructions: compiler.instructions, slotCount: compiler.scope.slotCount };
}

function newLabel(): Label {
  return { index: -1 };
}

function print(value: Value, site: Site, frame: Frame): string {
  frame.site = site;
  return formatActionValue(typeof value === 'number' ? frame.reportFloat(value, site.offset) : value);
}

class Compiler {
  readonly instructions: Instruction[] = [];
  readonly scope = new Scope();
  private loopCount = 0;

  body(body: Body | undefined, around: Surroundings): void {
    const mark = this.scope.mark();
    for (const statement of body ?? []) this.statement(statement, around);
    this.scope.release(mark);
  }

  private statement(node: Statement, around: Surroundings): void {
    if (typeof node === 'string') return this.emit(node);
    switch (node.type) {
      case 'action':
        return this.action(node.pipeline, around);
      case 'if':
      case 'with':
        return this.choice(node, around);
      case 'range':
        return this.range(node, around);
      case 'template':
        return this.templateCall(node, around);
      case 'break':
      case 'continue':
        return this.emit(around[node.type]!);
    }
  }

  private action(pipeline: Pipeline, { dot }: Surroundings): void {
    const evaluate = compileCommands(pipeline, this.scope);
    const [store] = compileTargets(pipeline, this.scope);
    if (store) return this.emit((frame) => void store(evaluate(frame.slots[dot], frame) ?? undefined, frame));
    const site: Site = { offset: pipeline.offset };
    this.emit((frame) => {
      const value = evaluate(frame.slots[dot], frame);
      frame.output += typeof value === 'string' ? value : print(value, site, frame);
      return undefined;
    });
  }

  private templateCall({ offset, name, pipeline }: TemplateNode, { dot }: Surroundings): void {
    const evaluate = pipeline && compilePipeline(pipeline, this.scope);
    const site: Site = { offset };
    this.emit((frame) => {
      const data = evaluate?.(frame.slots[dot], frame);
      frame.site = site;
      frame.output += frame.runtime.execute(name, data);
      return undefined;
    });
  }

  private choice({ type, branches, otherwise }: ChoiceNode, around: Surroundings): void {
    const mark = this.scope.mark();
    const end = newLabel();
    for (const branch of branches) {
      const next = newLabel();
      this.branch(branch, type === 'with', next, around);
      if (otherwise || branch !== branches.at(-1)) this.emit(end);
      this.place(next);
    }
    this.body(otherwise, around);
    this.place(end);
    this.scope.release(mark);
  }

  private branch({ pipeline, body }: Branch, movesDot: boolean, next: Label, around: Surroundings): void {
    const test = compilePipeline(pipeline, this.scope);
    const { dot } = around;
    const inner = movesDot ? this.scope.newSlot() : dot;
    if (movesDot) {
      this.emit((frame) =>
        isTruthy((frame.slots[inner] = test(frame.slots[dot], frame))) ? undefined : next,
      );
    } else {
      this.emit((frame) => (isTruthy(test(frame.slots[dot], frame)) ? undefined : next));
    }
    this.body(body, { ...around, dot: inner });
  }

  private range({ pipeline, body, otherwise }: RangeNode, around: Surroundings): void {
    const mark = this.scope.mark();
    const evaluate = compileCommands(pipeline, this.scope);
    const targets = compileTargets(pipeline, this.scope);
    const [round, empty, end] = [newLabel(), newLabel(), newLabel()];
    const id = this.loopCount++;
    const { dot } = around;
    this.emit((frame) => {
      const value = evaluate(frame.slots[dot], frame) ?? undefined;
      for (const set of targets) set(value, frame);
      frame.site = pipeline;
      return ((frame.loops ??= [])[id] = loopOver(value, pipeline, frame)).isEmpty ? empty : undefined;
    });
    this.place(round);
    const inner = this.round(id, pipeline.offset, targets, end);
    this.body(body, { dot: inner, break: end, continue: round });
    this.emit(round);
    this.place(empty);
    // In Go a `break` in the else branch leaves only that branch, while a `continue` reaches the outer loop.
    this.body(otherwise, { ...around, break: end });
    this.place(end);
    this.scope.release(mark);
  }

  /** Moves a loop to its next element, and returns the slot that holds it. */
  private round(id: number, offset: number, targets: readonly Setter[], end: Label): number {
    const dot = this.scope.newSlot();
    const setElement = targets.at(-1);
    const setKey = targets.at(-2);
    this.emit((frame) => {
      const loop = frame.loops![id]!;
      if (!loop.advance()) return end;
      frame.checkLimits(offset);
      frame.slots[dot] = loop.element;
      setKey?.(loop.key, frame);
      setElement?.(frame.slots[dot], frame);
      return undefined;
    });
    return dot;
  }

  private emit(instruction: Instruction): void {
    this.instructions.push(instruction);
  }

  private place(label: Label): void {
    label.index = this.instructions.length;
  }
}
