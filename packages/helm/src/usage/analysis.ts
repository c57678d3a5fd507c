import { remembered } from '@nx-manifests/core';
import type { ByteString, Template } from '@nx-manifests/gotemplate';
import type { Caller } from './functions';
import { union, useWhole, type Shape, type Shapes } from './shapes';
import { Reads } from './usage';
import { Walker, type Listener } from './walker';

const MAX_STEPS = 300_000;
const MAX_DEPTH = 40;

/** Thrown when templates are too large to follow. All values must then count as read. */
export class TooComplex extends Error {}

/** What one call of a template does, with all that it includes. */
export class Summary implements Caller {
  readonly reads = new Reads();
  /** What `tpl` was given as its `.`. */
  tplContexts: Shapes = [];
  /** The string constants that hold a template, which `tpl` may render. */
  readonly templateTexts = new Set<ByteString>();
  /** The templates that each included name stood for. Another app may define them differently. */
  readonly lookups = new Map<string, { readonly name: Shape; readonly templates: readonly Template[] }>();
  reach: number;

  constructor(readonly depth: number) {
    this.reach = depth;
  }

  add(other: Summary): void {
    this.reads.add(other.reads);
    this.tplContexts = union(this.tplContexts, other.tplContexts);
    for (const text of other.templateTexts) this.templateTexts.add(text);
    for (const [key, lookup] of other.lookups) this.lookups.set(key, lookup);
    if (other.reach < other.depth) this.reach = Math.min(this.reach, other.reach);
  }
}

/** The summaries of calls that have no effect on their caller. Apps share them, so a library is followed only once. */
const sharedSummaries = new WeakMap<Template, Map<string, Summary>>();
const identities = new WeakMap<Shape, number>();
let identityCount = 0;

/** Follows the templates of one chart and all that they include. */
export class Analysis implements Listener {
  /** That of the template that is being followed, and at the end that of the whole chart. */
  summary = new Summary(0);
  private readonly stack: Template[] = [];
  private readonly summaries = new Map<Template, Map<string, Summary>>();
  private steps = 0;

  /** A name has several templates where charts define it differently. `log` is where the values note their reads. */
  constructor(
    private readonly defines: ReadonlyMap<ByteString, readonly Template[]>,
    private readonly log: { current: Reads },
  ) {
    log.current = this.summary.reads;
  }

  follow(template: Template, dot: Shapes): void {
    if (this.stack.includes(template) || this.stack.length > MAX_DEPTH) {
      this.summary.reach = Math.min(this.summary.reach, this.stack.indexOf(template) + 1);
      useWhole(dot, true);
      return;
    }
    const key = this.keyOf(dot, []);
    const own = remembered(this.summaries, template, () => new Map<string, Summary>());
    this.summary.add(
      remembered(own, key, () => this.sharedSummary(template, key) ?? this.summarise(template, dot, key)),
    );
  }

  step(): void {
    if (++this.steps > MAX_STEPS) throw new TooComplex();
  }

  include(names: Shapes, dot: Shapes): void {
    for (const name of names) {
      const templates = this.templatesNamed(name);
      this.summary.lookups.set(this.keyOf([name], []), { name, templates });
      // The name is a file's then. Each file is followed anyway, with its chart's `$`.
      if (templates.length === 0 && name.type !== 'absent') useWhole(dot, true);
      for (const template of templates) this.follow(template, dot);
    }
  }

  tpl(dot: Shapes): void {
    this.summary.tplContexts = union(this.summary.tplContexts, dot);
  }

  templateText(text: ByteString): void {
    this.summary.templateTexts.add(text);
  }

  private sharedSummary(template: Template, key: string): Summary | undefined {
    const summary = sharedSummaries.get(template)?.get(key);
    for (const { name, templates } of summary?.lookups.values() ?? []) {
      const own = this.templatesNamed(name);
      if (own.length !== templates.length || own.some((each, index) => each !== templates[index]))
        return undefined;
    }
    return summary;
  }

  private summarise(template: Template, dot: Shapes, key: string): Summary {
    const [outer, summary] = [this.summary, new Summary(this.stack.push(template))];
    [this.summary, this.log.current] = [summary, summary.reads];
    new Walker(summary, this).walk(template.body, dot);
    [this.summary, this.log.current] = [outer, outer.reads];
    this.stack.pop();
    if (summary.reach === summary.depth)
      remembered(sharedSummaries, template, () => new Map()).set(key, summary);
    return summary;
  }

  /** A text that is equal for arguments that lead to the same reads. */
  private keyOf(shapes: Shapes, outer: Shapes): string {
    const keys = shapes.map((shape) => {
      this.step();
      if (shape.type === 'constant')
        return typeof shape.value === 'string' ? JSON.stringify(shape.value) : shape.value;
      if (shape.type === 'pattern') return JSON.stringify(shape.parts);
      if (shape.type !== 'collection') return `#${remembered(identities, shape, () => identityCount++)}`;
      if (outer.includes(shape)) return `^${outer.indexOf(shape)}`;
      const inner = (each: Shapes): string => this.keyOf(each, [...outer, shape]);
      if (shape.items) return `(${shape.items.map(inner).join(';')})`;
      const entries = [...shape.entries].map(([name, entry]) => `${name}:${inner(entry)}`);
      return `{${entries.join(';')}|${inner(shape.others)}|${inner(shape.merged)}}`;
    });
    return keys.join();
  }

  private templatesNamed(name: Shape): readonly Template[] {
    if (name.type === 'constant') return this.defines.get(String(name.value)) ?? [];
    if (name.type !== 'pattern' && name.type !== 'unknown' && name.type !== 'values') return [];
    const parts = name.type === 'pattern' ? name.parts : [];
    return [...this.defines].flatMap(([defined, templates]) =>
      parts.every((part) => defined.includes(part)) ? templates : [],
    );
  }
}
