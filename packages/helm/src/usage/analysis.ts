import { remembered } from '@nx-manifests/core';
import type {
  Body,
  ByteString,
  Command,
  Operand,
  Pipeline,
  Statement,
  Template,
} from '@nx-manifests/gotemplate';
import { applyFunction } from './functions';
import { entryOf, union, UNKNOWN, useWhole, type Shape, type Shapes } from './shapes';

const MAX_COMMANDS = 500_000;
const MAX_DEPTH = 40;

/** Thrown when templates are too large to follow. All values must then count as read. */
export class TooComplex extends Error {}

/** The variables in sight, innermost last. */
type Variables = { readonly name: ByteString; shapes: Shapes }[];

interface Frame {
  readonly dot: Shapes;
  readonly variables: Variables;
}

/** Follows templates through all their branches without running them, and notes which values they can read. */
export class Analysis {
  /** What `tpl` was given as its `.`. */
  tplContexts: Shapes = [];
  /** The string constants that hold a template, which `tpl` may render. */
  readonly templateTexts = new Set<ByteString>();
  private readonly stack: Template[] = [];
  private readonly followed = new Map<Template, Set<string>>();
  private readonly identities = new Map<Shape, number>();
  private commands = 0;

  /** A name has several templates where charts define it differently. */
  constructor(private readonly defines: ReadonlyMap<ByteString, readonly Template[]>) {}

  follow(template: Template, dot: Shapes): void {
    const followed = remembered(this.followed, template, () => new Set());
    const key = this.keyOf(dot, []);
    if (followed.has(key)) return;
    if (this.stack.includes(template) || this.stack.length > MAX_DEPTH) return useWhole(dot, true);
    followed.add(key);
    this.stack.push(template);
    this.body(template.body, { dot, variables: [{ name: '$', shapes: dot }] });
    this.stack.pop();
  }

  /** A text that is equal for arguments that lead to the same reads. */
  private keyOf(shapes: Shapes, outer: Shapes): string {
    const keys = shapes.map((shape) => {
      this.spend();
      if (shape.type === 'text') return JSON.stringify(shape.text);
      if (shape.type === 'pattern') return JSON.stringify(shape.parts);
      if (shape.type !== 'collection' || outer.includes(shape)) {
        return (
          remembered(
            this.identities,
            shape.type === 'values' && shape.scope ? shape.scope : shape,
            () => this.identities.size,
          ) + shape.type
        );
      }
      const inner = (each: Shapes): string => this.keyOf(each, [...outer, shape]);
      const entries = [...shape.entries].map(([key, entry]) => `${key}:${inner(entry)}`);
      return `{${entries.join(';')}|${inner(shape.others)}|${inner(shape.merged)}}`;
    });
    return keys.join();
  }

  private spend(): void {
    if (++this.commands > MAX_COMMANDS) throw new TooComplex();
  }

  private body(body: Body | undefined, frame: Frame): void {
    for (const statement of body ?? []) this.statement(statement, frame);
  }

  private statement(statement: Statement, outer: Frame): void {
    if (typeof statement === 'string') return;
    if (statement.type === 'action') {
      const result = this.pipeline(statement.pipeline, outer);
      if (statement.pipeline.variables.length === 0) useWhole(result);
    } else if (statement.type === 'template') {
      const dot = statement.pipeline ? this.pipeline(statement.pipeline, outer) : [];
      this.include([{ type: 'text', text: statement.name }], dot);
    } else if (statement.type === 'range') {
      const frame = { ...outer, variables: [...outer.variables] };
      const item = entryOf(this.commandsOf(statement.pipeline, frame));
      const names = statement.pipeline.variables;
      names.forEach(({ name }, index) =>
        frame.variables.push({ name, shapes: index === names.length - 1 ? item : UNKNOWN }),
      );
      this.body(statement.body, { ...frame, dot: item });
      this.body(statement.otherwise, frame);
    } else if (statement.type === 'if' || statement.type === 'with') {
      const frame = { ...outer, variables: [...outer.variables] };
      for (const { pipeline, body } of statement.branches) {
        const result = this.pipeline(pipeline, frame);
        this.body(body, {
          dot: statement.type === 'with' ? result : frame.dot,
          variables: [...frame.variables],
        });
      }
      this.body(statement.otherwise, frame);
    }
  }

  private pipeline(pipeline: Pipeline, frame: Frame): Shapes {
    const result = this.commandsOf(pipeline, frame);
    for (const { name } of pipeline.variables) {
      const variable = pipeline.assigns ? frame.variables.findLast((each) => each.name === name) : undefined;
      if (variable) variable.shapes = union(variable.shapes, result);
      else frame.variables.push({ name, shapes: result });
    }
    return result;
  }

  private commandsOf({ commands }: Pipeline, frame: Frame): Shapes {
    return commands.reduce<Shapes[]>((piped, command) => [this.command(command, piped, frame)], [])[0] ?? [];
  }

  private command([first, ...operands]: Command, piped: readonly Shapes[], frame: Frame): Shapes {
    this.spend();
    const args = [...operands.map((operand) => this.operand(operand, frame)), ...piped];
    if (first.type !== 'function') {
      args.forEach((arg) => useWhole(arg));
      return this.operand(first, frame);
    }
    const [subject = [], dot = []] = args;
    if (first.name === 'include') this.include(subject, dot);
    else if (first.name === 'tpl') {
      useWhole(subject);
      this.tplContexts = union(this.tplContexts, dot);
      useWhole(dot, true);
    } else return applyFunction(first.name, args, this.stack.length);
    return UNKNOWN;
  }

  private operand(operand: Operand, frame: Frame): Shapes {
    switch (operand.type) {
      case 'constant':
        if (typeof operand.value === 'string' && operand.value.includes('{{'))
          this.templateTexts.add(operand.value);
        return typeof operand.value === 'string' || operand.integer !== undefined
          ? [{ type: 'text', text: String(operand.integer ?? operand.value) }]
          : UNKNOWN;
      case 'dot':
        return frame.dot;
      case 'variable':
        return frame.variables.findLast(({ name }) => name === operand.name)?.shapes ?? [];
      case 'group':
        return this.pipeline(operand.pipeline, frame);
      case 'function':
        return applyFunction(operand.name, [], this.stack.length);
      case 'fields': {
        const receiver = operand.receiver ? this.operand(operand.receiver, frame) : frame.dot;
        return operand.names.reduce((shapes, name) => entryOf(shapes, name), receiver);
      }
    }
  }

  private include(names: Shapes, dot: Shapes): void {
    for (const name of names) {
      const templates = this.templatesNamed(name);
      // The name is a file's then. Each file is followed anyway, with its chart's `$`.
      if (templates.length === 0) useWhole(dot, true);
      for (const template of templates) this.follow(template, dot);
    }
  }

  private templatesNamed(name: Shape): readonly Template[] {
    if (name.type === 'text') return this.defines.get(name.text) ?? [];
    if (name.type === 'template-path') return [];
    const parts = name.type === 'pattern' ? name.parts : [];
    return [...this.defines].flatMap(([defined, templates]) =>
      parts.every((part) => defined.includes(part)) ? templates : [],
    );
  }
}
