import type { ExplainedStep, Explanation } from '@nx-manifests/inspect';
import type { Colors } from '../terminal/print';
import { printable } from '../terminal/printable';
import { formatTable } from '../terminal/table';

/** With no path, prints all values as plain YAML. `width` is the terminal's width. */
export function formatExplanation(
  { path, value, producer, steps }: Explanation,
  colors: Colors,
  width = Infinity,
): string {
  const lines = (value ?? ['(deleted)']).map(printable);
  if (path === '') return `${lines.join('\n')}\n`;
  const label = colors.bold(`${printable(path)}:`);
  const result = isScalar(lines) ? [`${label} ${lines[0]}`] : [label, ...lines.map((line) => `  ${line}`)];
  const origin = producer ? [`  produced by ${printable(producer)}`] : [];
  const history = [...origin, ...stepLines(steps, colors, width)];
  return `${[...result, ...(history.length > 0 ? ['', ...history] : [])].join('\n')}\n`;
}

function isScalar([first = '', ...others]: readonly string[]): boolean {
  return others.length === 0 && !/^(- |[^"']*: |(["']).*\2: )/.test(first);
}

function stepLines(steps: readonly ExplainedStep[], colors: Colors, width: number): string[] {
  const rows = steps.map(({ action, source, line, value = [], note }) => {
    const detail = [isScalar(value) ? value[0] : undefined, note && `(${note})`].filter(Boolean).join('  ');
    return [`  ${action}`, printable(line ? `${source}:${line}` : source), printable(detail)];
  });
  const aligned = (count: number): string[] =>
    formatTable(rows.map((row) => row.slice(0, count))).split('\n');
  const fits = aligned(3).every(({ length }) => length <= width);
  const heads = aligned(fits ? 3 : 2);
  return steps.flatMap(({ action, value = [] }, index) => {
    const paint = action === 'deleted' ? colors.red : action === 'overrode' ? colors.yellow : colors.green;
    const below = [
      ...(fits ? [] : [rows[index]?.[2] ?? '']).filter(Boolean),
      ...(isScalar(value) ? [] : value),
    ];
    return [heads[index]!.replace(action, paint(action)), ...below.map((line) => `      ${printable(line)}`)];
  });
}
