import {
  Execution,
  FunctionError,
  TemplateSet,
  toText,
  type ByteString,
  type ExecutionOptions,
  type ParsedTemplate,
  type Position,
  type Value,
} from '@nx-manifests/gotemplate';
import type { ChartFile } from '../chart/chart';
import { dictOf } from './objects/chart';
import { ValuesView } from './objects/values';
import type { RenderRequest } from './request';
import { isNotes, type TemplateFile } from './template-files';

/** Helm's limit for one template inside itself. */
const MAX_RECURSION = 1000;
const MAX_NOTED_CALLS = 100;
const SLOW_BY_DESIGN = /^(gen|bcrypt|htpasswd)/;

/** A call of a function whose result differs from run to run. */
export interface UnstableCall {
  readonly name: string;
  readonly result: Value;
  readonly position: Position;
  /** The template that was being rendered. */
  readonly file: ChartFile;
}

export interface RunOptions extends ExecutionOptions, Pick<RenderRequest, 'unstableResult'> {}

/** The state of one render, which is what `include`, `tpl` and the random functions work on. */
export class Run {
  readonly unstableCalls: UnstableCall[] = [];
  private readonly execution: Execution<Run>;
  private readonly depths = new Map<ByteString, number>();
  private readonly callCounts = new Map<string, number>();
  private current: TemplateFile | undefined;

  constructor(
    templates: TemplateSet,
    private readonly options: RunOptions,
  ) {
    this.execution = new Execution(templates, this, options);
  }

  render(template: TemplateFile): ByteString {
    const { name, chartName, scope } = template;
    this.current = template;
    scope.set('Template', new ValuesView(dictOf({ Name: name, BasePath: `${chartName}/templates` })));
    return withoutNoValue(this.execution.execute(name, scope));
  }

  include(name: ByteString, data: Value): ByteString {
    const depth = this.depths.get(name) ?? 0;
    if (depth > MAX_RECURSION) {
      throw new FunctionError(`template "${toText(name)}" includes itself more than ${MAX_RECURSION} deep`);
    }
    this.depths.set(name, depth + 1);
    const output = this.execution.execute(name, data);
    this.depths.set(name, depth);
    return output;
  }

  /** What the text defines lasts only as long as this call. */
  tpl(parsed: ParsedTemplate, data: Value): ByteString {
    const { execution } = this;
    if (parsed.defines.size === 0) return withoutNoValue(execution.execute(parsed.root, data));
    const templates = new TemplateSet(execution.templates);
    templates.add('gotpl', parsed);
    return withoutNoValue(execution.withTemplates(templates, () => execution.execute(parsed.root, data)));
  }

  callUnstable(name: string, describeArguments: () => string, call: () => Value): Value {
    const compute = SLOW_BY_DESIGN.test(name) ? () => this.execution.meter.excusing(call) : call;
    const template = this.current as TemplateFile;
    const { unstableResult } = this.options;
    const result = unstableResult
      ? unstableResult(this.numbered(`${template.name} ${name} ${describeArguments()}`), compute)
      : compute();
    if (this.unstableCalls.length < MAX_NOTED_CALLS && !isNotes(template.name)) {
      this.unstableCalls.push({ name, result, position: this.execution.location(), file: template.file });
    }
    return result;
  }

  private numbered(call: string): string {
    const count = (this.callCounts.get(call) ?? 0) + 1;
    this.callCounts.set(call, count);
    return `${call} #${count}`;
  }
}

/** Go prints this for a missing value. Helm removes it afterwards, wherever it came from. */
export function withoutNoValue(output: ByteString): ByteString {
  return output.replaceAll('<no value>', '');
}
