import type { Code, Diagnostic, SourceLocation } from '@nx-manifests/core';
import { TemplateError, toText, type Position, type Source, type Value } from '@nx-manifests/gotemplate';
import { HelmError } from '../../error';
import { TPL_SOURCE } from './run';
import type { TemplateFile } from './files';

const MAX_TRAIL = 12;
const CODES_BY_FUNCTION = new Map<string, Code>([
  ['required', 'required-value'],
  ['fail', 'chart-failure'],
]);
const RELATIONS = new Map([
  ['include', 'included from'],
  ['tpl', 'given to tpl at'],
]);

export function locationOf({ source, line, column }: Position): SourceLocation {
  const lineText = toText(source.text.split('\n', line)[line - 1] ?? '').trimEnd();
  return { file: source.name, line, column, lineText };
}

/**
 * Turns the engine's errors into diagnostics with a file and line. `templates` is used to find where a text
 * given to `tpl` came from.
 */
export function locatingErrors<T>(templates: readonly TemplateFile[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof TemplateError ? new HelmError(diagnosticOf(error, templates)) : error;
  }
}

function diagnosticOf(error: TemplateError, templates: readonly TemplateFile[]): Diagnostic {
  const places = [{ position: error.position, via: '' }, ...error.callers];
  const notes: string[] = [];
  const trail = withoutMiddle(places, notes).flatMap(({ position, via }) => {
    const relation = RELATIONS.get(via) ?? 'called from';
    const { source, line, column } = position;
    if (source.name !== TPL_SOURCE) return [{ relation, location: locationOf(position) }];
    // The text may be a secret, so its place is named and its lines are not shown.
    const file = fileWith(source, templates);
    if (file) return [{ relation, location: { file, line, column } }];
    notes.push(
      `at line ${line}, column ${column} of ${valueWith(source, templates) ?? 'the text given to tpl'}`,
    );
    return [];
  });
  const { code, functionName = '' } = error;
  const isOwnWords = code !== 'function-failed' || CODES_BY_FUNCTION.has(functionName) || !functionName;
  return {
    code: (code === 'function-failed' && CODES_BY_FUNCTION.get(functionName)) || `template-${code}`,
    message: isOwnWords ? error.message : `${functionName}: ${error.message}`,
    location: trail[0]?.location,
    trail: trail.slice(1),
    notes,
  };
}

/**
 * Shortens a long chain of callers, such as the thousand of a recursion. The innermost and the outermost are
 * kept.
 */
function withoutMiddle<T>(places: T[], notes: string[]): T[] {
  if (places.length <= MAX_TRAIL) return places;
  notes.push(`${places.length - MAX_TRAIL} calls in the middle are not shown`);
  return [...places.slice(0, MAX_TRAIL / 2), ...places.slice(-MAX_TRAIL / 2)];
}

function fileWith({ text }: Source, templates: readonly TemplateFile[]): string | undefined {
  const charts = new Set(templates.map(({ node }) => node.chart));
  try {
    return [...charts].flatMap((chart) => chart.files).find((file) => file.bytes() === text)?.path;
  } catch {
    // An unreadable file that no template asked for must not hide the real error.
    return undefined;
  }
}

function valueWith({ text }: Source, templates: readonly TemplateFile[]): string | undefined {
  // Breadth first, and each map once: templates can make values that contain themselves.
  const paths = new Map<Value, string>([[templates.at(-1)?.scope.get('Values'), '']]);
  for (const [container, path] of paths) {
    if (!(container instanceof Map) && !Array.isArray(container)) continue;
    for (const [key, value] of container.entries()) {
      const inner = typeof key === 'number' ? `${path}[${key}]` : `${path}.${key}`;
      if (value === text) return `the value '${toText(inner.slice(1))}'`;
      if (typeof value === 'object' && !paths.has(value)) paths.set(value, inner);
    }
  }
  return undefined;
}
