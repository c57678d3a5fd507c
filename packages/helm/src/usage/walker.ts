import type { Body, ByteString, Command, Operand, Pipeline, Statement } from '@nx-manifests/gotemplate';
import { applyFunction, type Caller } from './functions';
import { constant, entryOf, itemsOf, truthOf, union, UNKNOWN, useWhole, type Shapes } from './shapes';

/** What a walk through one template tells its analysis. */
export interface Listener {
  step(): void;
  include(names: Shapes, dot: Shapes): void;
  tpl(dot: Shapes): void;
  /** A string constant that holds a template. */
  templateText(text: ByteString): void;
}

interface Variable {
  readonly name: ByteString;
  readonly doubts: number;
  shapes: Shapes;
}

interface Frame {
  readonly dot: Shapes;
  /** Innermost last. */
  readonly variables: Variable[];
  /** How many of the enclosing blocks may or may not run. */
  readonly doubts: number;
}

type Block<Type> = Exclude<Statement, string> & { readonly type: Type };

function inner(frame: Frame, mayNotRun: boolean, dot = frame.dot): Frame {
  return { dot, variables: [...frame.variables], doubts: frame.doubts + Number(mayNotRun) };
}

function declare(frame: Frame, name: ByteString, shapes: Shapes): void {
  frame.variables.push({ name, shapes, doubts: frame.doubts });
}

/** Goes through one template without running it: into every branch that some values could make it take. */
export class Walker {
  constructor(
    private readonly caller: Caller,
    private readonly listener: Listener,
  ) {}

  walk(body: Body, dot: Shapes): void {
    this.body(body, { dot, variables: [{ name: '$', shapes: dot, doubts: 0 }], doubts: 0 });
  }

  private body(body: Body | undefined, frame: Frame): void {
    for (const statement of body ?? []) {
      if (typeof statement === 'string') continue;
      if (statement.type === 'action') {
        const result = this.pipeline(statement.pipeline, frame);
        if (statement.pipeline.variables.length === 0) useWhole(result);
      } else if (statement.type === 'template') {
        const dot = statement.pipeline ? this.pipeline(statement.pipeline, frame) : UNKNOWN;
        this.listener.include(constant(statement.name), dot);
      } else if (statement.type === 'range') this.range(statement, frame);
      else if (statement.type === 'if' || statement.type === 'with') this.choice(statement, frame);
    }
  }

  private choice({ type, branches, otherwise }: Block<'if' | 'with'>, outer: Frame): void {
    let frame = inner(outer, false);
    for (const { pipeline, body } of branches) {
      const result = this.pipeline(pipeline, frame);
      const truth = truthOf(result);
      if (truth === undefined) frame = inner(frame, true);
      if (truth !== false) this.body(body, inner(frame, false, type === 'with' ? result : frame.dot));
      if (truth) return;
    }
    this.body(otherwise, frame);
  }

  private range({ pipeline, body, otherwise }: Block<'range'>, outer: Frame): void {
    const source = this.commands(pipeline, outer);
    const round = (item: Shapes, key: Shapes): void => {
      const frame = inner(outer, true, item);
      pipeline.variables.forEach(({ name }, index, all) =>
        declare(frame, name, index === all.length - 1 ? item : key),
      );
      this.body(body, frame);
    };
    const items = itemsOf(source);
    const before = outer.variables.map(({ shapes }) => shapes);
    if (items) items.forEach((item, index) => round(item, constant(BigInt(index))));
    else round(entryOf(source), UNKNOWN);
    // The next round sees what this one assigned.
    if (!items && outer.variables.some(({ shapes }, index) => shapes !== before[index]))
      round(entryOf(source), UNKNOWN);
    this.body(otherwise, inner(outer, true));
  }

  private pipeline(pipeline: Pipeline, frame: Frame): Shapes {
    const result = this.commands(pipeline, frame);
    for (const { name } of pipeline.variables) {
      const variable = pipeline.assigns ? frame.variables.findLast((each) => each.name === name) : undefined;
      if (!variable) declare(frame, name, result);
      else variable.shapes = variable.doubts === frame.doubts ? result : union(variable.shapes, result);
    }
    return result;
  }

  private commands({ commands }: Pipeline, frame: Frame): Shapes {
    return (
      commands.reduce<Shapes[]>((piped, command) => [this.command(command, piped, frame)], [])[0] ?? UNKNOWN
    );
  }

  private command([first, ...operands]: Command, piped: readonly Shapes[], frame: Frame): Shapes {
    this.listener.step();
    const args = [...operands.map((operand) => this.operand(operand, frame)), ...piped];
    if (first.type !== 'function') {
      args.forEach((arg) => useWhole(arg));
      return this.operand(first, frame);
    }
    const [subject = [], dot = []] = args;
    if (first.name === 'include') this.listener.include(subject, dot);
    else if (first.name === 'tpl') {
      useWhole(subject);
      useWhole(dot, true);
      this.listener.tpl(dot);
    } else return applyFunction(first.name, args, this.caller);
    return UNKNOWN;
  }

  private operand(operand: Operand, frame: Frame): Shapes {
    switch (operand.type) {
      case 'constant': {
        const { value } = operand;
        if (typeof value === 'string' && value.includes('{{')) this.listener.templateText(value);
        return typeof value === 'string' || typeof value === 'boolean'
          ? constant(value)
          : constant(operand.integer);
      }
      case 'dot':
        return frame.dot;
      case 'variable':
        return frame.variables.findLast(({ name }) => name === operand.name)?.shapes ?? UNKNOWN;
      case 'group':
        return this.pipeline(operand.pipeline, frame);
      case 'function':
        return applyFunction(operand.name, [], this.caller);
      case 'fields': {
        const receiver = operand.receiver ? this.operand(operand.receiver, frame) : frame.dot;
        return operand.names.reduce((shapes, name) => entryOf(shapes, name), receiver);
      }
    }
  }
}
