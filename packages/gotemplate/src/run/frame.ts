import { toText, type ByteString } from '../bytes';
import { TemplateError, type CallSite, type TemplateErrorCode, type TemplateErrorDetails } from '../error';
import { positionAt, type Position, type Source } from '../source';
import type { Value } from '../value';
import type { Loop } from './loop';
import { describeSize, type Meter } from './meter';
import { DOT_SLOT, ROOT_SLOT, type Program } from './program';

/** Go's `missingkey` option. An absent key gives a missing value, the map's zero value, or an error. */
export type MissingKey = 'invalid' | 'zero' | 'error';

/** What compiled code needs of the execution that runs it. */
export interface Runtime {
  readonly context: unknown;
  readonly meter: Meter;
  readonly missingKey: MissingKey;
  readonly onFloatFormatted: ((value: number, location: Position) => ByteString | void) | undefined;
  execute(name: ByteString, data: Value): ByteString;
}

/** A place in a template, with the name of what is called there. */
export interface Site {
  readonly offset: number;
  readonly name?: string;
}

/** What a frame needs of the template that it runs. */
export interface RunnableTemplate {
  readonly source: Source;
  readonly offset: number;
  readonly program: Program;
}

export type Evaluator = (dot: Value, frame: Frame) => Value;

const BYTES_PER_ITEM = 8;
/** After a result of this size, the limits are checked at once. The check is cheap next to making the result. */
const LARGE_RESULT = 2 ** 16;

/** The state of one running template. Compiled code is shared between runs, so it keeps its state here. */
export class Frame {
  output: ByteString = '';
  /** Variables, by the index that the compiler gave them. */
  readonly slots: Value[];
  loops: Loop[] | undefined;
  /**
   * The call in progress. It is set before each call, so that errors get a position without a `try` around
   * every call.
   */
  site: Site;
  readonly meter: Meter;
  readonly depth: number;

  constructor(
    readonly runtime: Runtime,
    readonly template: RunnableTemplate,
    data: Value,
    readonly caller: Frame | undefined,
  ) {
    this.slots = new Array<Value>(template.program.slotCount);
    this.slots[ROOT_SLOT] = this.slots[DOT_SLOT] = data ?? undefined;
    this.site = template;
    this.meter = runtime.meter;
    this.depth = caller ? caller.depth + 1 : 1;
  }

  position(offset = this.site.offset): Position {
    return positionAt(this.template.source, offset);
  }

  /** This frame's current call and those that led to it. */
  callSites(): CallSite[] {
    const sites = [this.callSite()];
    for (let frame = this.caller; frame; frame = frame.caller) sites.push(frame.callSite());
    return sites;
  }

  error(
    code: TemplateErrorCode,
    message: string,
    offset?: number,
    details?: TemplateErrorDetails,
  ): TemplateError {
    return new TemplateError(code, message, this.position(offset), {
      ...details,
      callers: this.caller?.callSites(),
    });
  }

  /** A piece of the template on one line, for messages. */
  excerpt(start: number, end: number): string {
    return toText(this.template.source.text.slice(start, end)).replace(/\s+/g, ' ');
  }

  /** Called for each round of a loop and each call of a template or a function. */
  checkLimits(offset?: number): void {
    const { meter } = this;
    if (meter.written + this.output.length > meter.limits.outputBytes)
      throw this.tooLarge('the output', offset);
    if (meter.steps <= meter.nextCheck) return;
    const limit = meter.exceeded();
    if (limit) throw this.error('limit', `the templates took more than the limit of ${limit}`, offset);
  }

  /** Counts a function's call, and stops a value that doubles in a loop before it fills the memory. */
  checkResult(result: Value): Value {
    const size =
      typeof result === 'string' ? result.length : Array.isArray(result) ? result.length * BYTES_PER_ITEM : 0;
    const { meter } = this;
    if (size > LARGE_RESULT) meter.nextCheck = 0;
    if (size > meter.limits.outputBytes) throw this.tooLarge(`the result of ${this.site.name}`);
    if (++meter.steps > meter.nextCheck) this.checkLimits();
    return result;
  }

  /** Returns what to format in place of the number. */
  reportFloat(value: number, offset: number): number | ByteString {
    return this.runtime.onFloatFormatted?.(value, this.position(offset)) ?? value;
  }

  private tooLarge(subject: string, offset?: number): TemplateError {
    return this.error(
      'limit',
      `${subject} is over the limit of ${describeSize(this.meter.limits.outputBytes)}`,
      offset,
    );
  }

  private callSite(): CallSite {
    return { position: this.position(), via: this.site.name ?? 'template' };
  }
}
