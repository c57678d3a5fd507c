import {
  Execution,
  FunctionError,
  TemplateSet,
  toText,
  type ByteString,
  type FaultListener,
  type ParsedTemplate,
  type Position,
  type Value,
} from '@nx-manifests/gotemplate';
import { dictOf } from '../objects/chart';
import { ValuesView } from '../../values/view';
import type { TemplateFile } from './files';

/** The source name of a text that was given to `tpl`, and so has no file. */
export const TPL_SOURCE = '<tpl>';

/** Helm's limit for one template inside itself. */
const MAX_RECURSION = 1000;
export const SLOW_BY_DESIGN = /^(gen|bcrypt|htpasswd)/;

/** Where something happened in a run. */
export interface Place {
  /**
   * Always a position in a file. For something inside a text given to `tpl`, it is the position of the `tpl`
   * call.
   */
  readonly position: Position;
  /** The template that was being rendered. */
  readonly template: TemplateFile;
}

/** A call of a function whose result differs from run to run. */
export interface UnstableCall extends Place {
  readonly name: string;
  readonly args: readonly Value[];
}

/** Supplies the result of the call that `key` names, either from `compute` or from an earlier render. */
export type UnstableResult = (key: string, compute: () => Value) => Value;

/** Is told of events that may deserve a warning, and can replace the value that the template gets. */
export interface Observer {
  unstableCall(call: UnstableCall, compute: () => Value): Value;
  /** `text` is `<nil>` or one of Go's format errors, such as `%!d(string=a)`. Returns the text to write. */
  formatFault(text: ByteString, place: Place): ByteString;
  /**
   * Called when a float is printed. If it returns a text, that is printed in place of the number. Unlike
   * `place`, `exact` may be inside a text given to `tpl`.
   */
  readonly floatFormatted?: (value: number, place: Place, exact: Position) => ByteString | undefined;
  /** Called with the arguments of a function that may change them beyond recognition. */
  transforming?(args: readonly Value[]): void;
  /** Called with what each `include` gives, and the template that was being rendered. */
  included?(name: ByteString, output: ByteString, template: TemplateFile): void;
}

/** The state of one render, which is what `include`, `tpl` and the random functions work on. */
export class Run {
  private readonly execution: Execution<Run>;
  /** The names of the `include`s that are running. Counting them by name in a map was 2% of a render. */
  private readonly including: ByteString[] = [];
  private current: TemplateFile | undefined;

  constructor(
    templates: TemplateSet,
    readonly observer: Observer,
  ) {
    const { floatFormatted } = observer;
    this.execution = new Execution(templates, this, {
      onFloatFormatted:
        floatFormatted && ((value, position) => floatFormatted(value, this.placeOf(position), position)),
    });
  }

  readonly onFormatFault: FaultListener = (text) => this.observer.formatFault(text, this.placeOfCall());

  render(template: TemplateFile): ByteString {
    const { name, chartName, scope } = template;
    this.current = template;
    scope.set('Template', new ValuesView(dictOf({ Name: name, BasePath: `${chartName}/templates` })));
    return withoutNoValue(this.execution.execute(name, scope));
  }

  include(name: ByteString, data: Value): ByteString {
    const { including } = this;
    if (including.length > MAX_RECURSION && including.filter((each) => each === name).length > MAX_RECURSION) {
      throw new FunctionError(`template "${toText(name)}" includes itself more than ${MAX_RECURSION} deep`);
    }
    including.push(name);
    const output = this.execution.execute(name, data);
    including.pop();
    this.observer.included?.(name, output, this.current as TemplateFile);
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

  callUnstable(name: string, args: readonly Value[], call: () => Value): Value {
    const compute = SLOW_BY_DESIGN.test(name) ? () => this.execution.meter.excusing(call) : call;
    return this.observer.unstableCall({ name, args, ...this.placeOfCall() }, compute);
  }

  private placeOfCall(): Place {
    return this.placeOf(this.execution.location());
  }

  private placeOf(position: Position): Place {
    const isInFile = ({ source }: Position): boolean => source.name !== TPL_SOURCE;
    return {
      position: isInFile(position) ? position : (this.execution.locations().find(isInFile) ?? position),
      template: this.current as TemplateFile,
    };
  }
}

/** Go prints this for a missing value. Helm removes it afterwards, wherever it came from. */
export function withoutNoValue(output: ByteString): ByteString {
  return output.replaceAll('<no value>', '');
}
