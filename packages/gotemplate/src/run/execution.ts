import { toText, type ByteString } from '../bytes';
import { TemplateError } from '../error';
import { FunctionError } from '../function';
import { DEFAULT_LIMITS, type Limits } from '../limits';
import type { Position } from '../source';
import type { Template } from '../template';
import type { TemplateSet } from '../template-set';
import type { Value } from '../value';
import { Frame, type Runtime } from './frame';
import { Meter } from './meter';
import { runInstructions } from './program';
import { DEEP_RECURSION, hasSpareStack, isStackOverflow } from './stack';

export interface ExecutionOptions {
  readonly limits?: Partial<Limits>;
  /**
   * Told of each float64 that an action prints, or that is given to a function that makes text of it.
   * A text that it returns takes the number's place.
   */
  readonly onFloatFormatted?: Runtime['onFloatFormatted'];
}

/** Runs templates for one render. A function may call `execute` again, as `include` does. */
export class Execution<Context = undefined> implements Runtime {
  readonly meter: Meter;
  readonly onFloatFormatted: ExecutionOptions['onFloatFormatted'];
  private frame: Frame | undefined;

  constructor(
    private currentTemplates: TemplateSet,
    readonly context: Context,
    options: ExecutionOptions = {},
  ) {
    this.meter = new Meter({ ...DEFAULT_LIMITS, ...options.limits });
    this.onFloatFormatted = options.onFloatFormatted;
  }

  /** The set in which names are now looked up. */
  get templates(): TemplateSet {
    return this.currentTemplates;
  }

  execute(target: ByteString | Template, data: Value): ByteString {
    const frame = this.enter(target, data);
    try {
      runInstructions(frame.template.program.instructions, frame);
      frame.checkLimits();
    } catch (error) {
      throw locate(error, frame);
    } finally {
      this.frame = frame.caller;
    }
    if (!frame.caller) this.meter.written += frame.output.length;
    return frame.output;
  }

  withTemplates<Result>(templates: TemplateSet, action: () => Result): Result {
    const previous = this.currentTemplates;
    this.currentTemplates = templates;
    try {
      return action();
    } finally {
      this.currentTemplates = previous;
    }
  }

  /** Where the function that is now running was called. */
  location(): Position {
    if (!this.frame) throw new Error('No template is running.');
    return this.frame.position();
  }

  /** That place and the calls that led to it, innermost first. */
  locations(): Position[] {
    return this.frame?.callSites().map(({ position }) => position) ?? [];
  }

  private enter(target: ByteString | Template, data: Value): Frame {
    const template = typeof target === 'string' ? this.find(target) : target;
    const caller = this.frame;
    if (caller && !this.mayCallFrom(caller)) throw tooDeep(caller);
    return (this.frame = new Frame(this, template, data, caller));
  }

  private mayCallFrom({ depth }: Frame): boolean {
    return depth < this.meter.limits.callDepth && (depth < DEEP_RECURSION || hasSpareStack());
  }

  private find(name: ByteString): Template {
    const template = this.currentTemplates.lookup(name);
    if (template) return template;
    const message = `template "${toText(name)}" not defined`;
    throw this.frame?.error('unknown-template', message) ?? new Error(message);
  }
}

function tooDeep(frame: Frame): TemplateError {
  return frame.error(
    'limit',
    `templates are nested too deeply (${frame.depth} calls); does one call itself without end?`,
  );
}

function locate(error: unknown, frame: Frame): unknown {
  if (error instanceof FunctionError) {
    return frame.error('function-failed', error.message, undefined, {
      functionName: frame.site.name,
      cause: error,
    });
  }
  if (error instanceof TemplateError) {
    // A function such as `tpl` parsed some text, and the parser cannot know who asked.
    const lacksCallers = error.callers.length === 0 && error.position.source !== frame.template.source;
    return lacksCallers
      ? new TemplateError(error.code, error.message, error.position, { callers: frame.callSites() })
      : error;
  }
  const { name, message = '' } = Object(error) as Partial<Error>;
  const overflowed = isStackOverflow(message);
  if (!overflowed && name !== 'RangeError') return error;
  if (overflowed && frame.depth > DEEP_RECURSION) return tooDeep(frame);
  const problem = overflowed
    ? 'a value contains itself or is nested too deeply'
    : `a value is too large (${message})`;
  return frame.error('limit', problem, undefined, { functionName: frame.site.name });
}
