import { toText, type ByteString } from '../bytes';
import { TemplateError } from '../error';
import { FunctionError } from '../function';
import { DEFAULT_LIMITS, type Limits } from '../limits';
import type { Position } from '../source';
import type { Template } from './template';
import type { TemplateSet } from './template-set';
import type { Value } from '../value';
import { Frame, type MissingKey, type Runtime } from '../run/frame';
import { Meter } from '../run/meter';
import { runInstructions } from '../run/program';
import { DEEP_RECURSION, hasSpareStack, isStackOverflow } from './stack';

export interface ExecutionOptions {
  readonly limits?: Partial<Limits>;
  /** `zero` by default, as in Helm. */
  readonly missingKey?: MissingKey;
  /**
   * Called for each float64 that becomes text, in an action or in a function such as `quote`.
   * If it returns a string, that string is used instead of the number.
   */
  readonly onFloatFormatted?: Runtime['onFloatFormatted'];
}

/** Runs templates for one render. A function may call `execute` again, as `include` does. */
export class Execution<Context = undefined> implements Runtime {
  readonly meter: Meter;
  readonly missingKey: MissingKey;
  readonly onFloatFormatted: ExecutionOptions['onFloatFormatted'];
  private frame: Frame | undefined;

  constructor(
    private currentTemplates: TemplateSet,
    readonly context: Context,
    options: ExecutionOptions = {},
  ) {
    this.meter = new Meter({ ...DEFAULT_LIMITS, ...options.limits });
    this.missingKey = options.missingKey ?? 'zero';
    this.onFloatFormatted = options.onFloatFormatted;
  }

  /** The set that `template` and `include` search at the moment. */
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

  /** Where the running function was called, followed by the calls that led there, innermost first. */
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
    const message = `there is no template "${toText(name)}"; check the spelling, or add a {{define}} of that name`;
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
    // A syntax error in the text given to `tpl` has no callers yet, because the parser does not know them.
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
