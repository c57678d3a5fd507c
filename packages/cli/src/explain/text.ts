import { formatLocation, shownPath } from '@nx-manifests/core';
import type { ExplainedStep, Explanation, TracedValue } from '@nx-manifests/inspect';
import type { Colors } from '../terminal/print';
import { printable } from '../terminal/printable';
import { formatTable } from '../terminal/table';

/** With no path, prints all values as plain YAML. `width` is the terminal's width. */
export function formatExplanation(explanation: Explanation, colors: Colors, width = Infinity): string {
  const { path, declaredAt, others = [] } = explanation;
  const declared = declaredAt ? [`declared in ${printable(formatLocation(declaredAt))}`] : [];
  const all = [explanation, ...others];
  if (path === '') {
    const documents = all.map(({ chart, value = [] }) =>
      [...(chart ? [`# chart ${chart}`] : []), ...value].map(printable).join('\n'),
    );
    return `${declared.map((line) => `# ${line}\n`).join('')}${documents.join('\n---\n')}\n`;
  }
  const sections = all.flatMap((each) => sectionsOf(each, declared, colors, width));
  return `${sections
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function sectionsOf(
  { path, value, chart, producer, steps, variables = [], from = [] }: Explanation,
  declared: readonly string[],
  colors: Colors,
  width: number,
): string[][] {
  const origins = [
    ...declared,
    ...(chart ? [`in the chart ${printable(chart)}`] : []),
    ...(producer ? [`produced by ${printable(shownPath(producer))}`] : []),
  ];
  // A field is made from its own release's values, and a value from those of a parent.
  const valueSections = (traced: TracedValue, isOwn: boolean): string[][] => {
    const owner = isOwn ? '' : ` of ${traced.release.name} (${traced.release.environment})`;
    return [
      [
        ...labelled(`from the value ${traced.path}${owner}`, traced.value, colors),
        ...stepLines(traced.steps, colors, width),
      ],
      ...traced.from.flatMap((parents) => valueSections(parents, false)),
    ];
  };
  return [
    labelled(path, value ?? ['(deleted)'], colors),
    [...origins.map((line) => `  ${line}`), ...stepLines(steps, colors, width)],
    ...variables.map((variable) => [
      colors.bold(`from the variable ${printable(variable.name)}`),
      ...stepLines(variable.steps, colors, width),
    ]),
    ...from.flatMap((traced) => valueSections(traced, producer !== undefined)),
  ];
}

function labelled(name: string, value: readonly string[], colors: Colors): string[] {
  const [label, lines] = [colors.bold(`${printable(name)}:`), value.map(printable)];
  return isScalar(lines) ? [`${label} ${lines[0]}`] : [label, ...lines.map((line) => `  ${line}`)];
}

function isScalar([first = '', ...others]: readonly string[]): boolean {
  return others.length === 0 && !/^(- |[^"']*: |(["']).*\2: )/.test(first);
}

function stepLines(steps: readonly ExplainedStep[], colors: Colors, width: number): string[] {
  const rows = steps.map(({ action, source, line, value = [], note }) => {
    const detail = [isScalar(value) ? value[0] : undefined, note && `(${note})`].filter(Boolean).join('  ');
    return [
      `  ${action}`,
      printable(formatLocation({ file: source, line: line || undefined })),
      printable(detail),
    ];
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
