// Shared by this package's tests.
import { builtinFunctions } from '../builtins/table';
import { toBytes, toText } from '../bytes';
import { TemplateError } from '../error';
import { contextFunction, type GoFunction } from '../function';
import { parseTemplate } from '../engine/template';
import { Execution, type ExecutionOptions } from '../engine/execution';
import { TemplateSet } from '../engine/template-set';
import type { Value } from '../value';

export interface RenderOptions extends ExecutionOptions {
  /** Plain objects become maps; everything else is taken as it is. */
  readonly data?: unknown;
  readonly functions?: Record<string, GoFunction>;
  /** Further files, added before the one under test. */
  readonly files?: Record<string, string>;
}

function toValue(data: unknown): Value {
  if (typeof data === 'string') return toBytes(data);
  if (Array.isArray(data)) return data.map(toValue);
  if (Object.prototype.toString.call(data) !== '[object Object]' || 'typeName' in Object(data))
    return data as Value;
  return new Map(Object.entries(data as object).map(([key, value]) => [toBytes(key), toValue(value)]));
}

/** Renders `text` as the file `main`, with the built-ins, `include` and `tpl`. */
export function render(text: string, options: RenderOptions = {}): string {
  const functions = new Map([...builtinFunctions, ...Object.entries(options.functions ?? {})]);
  const templates = new TemplateSet();
  const execution = new Execution(templates, undefined, options);
  functions.set(
    'include',
    contextFunction(['string', 'any'], (_, name, data) => execution.execute(name, data)),
  );
  functions.set(
    'tpl',
    contextFunction(['string', 'any'], (_, source, data) =>
      execution.execute(parseTemplate({ name: 'tpl', text: source }, functions).root, data),
    ),
  );
  for (const [name, content] of Object.entries({ ...options.files, main: text })) {
    templates.add(name, parseTemplate({ name, text: toBytes(content) }, functions));
  }
  return toText(execution.execute('main', toValue(options.data)));
}

export function failureOf(text: string, options?: RenderOptions): TemplateError {
  try {
    render(text, options);
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error(`Expected a failure of ${text}`);
}
