import type { DiffReport, FieldChange } from '@nx-manifests/inspect';
import type { Colors } from '../terminal/print';
import { printable } from '../terminal/printable';
import { formatTable } from '../terminal/table';
import { blocksOf, changeHeading, type Block } from './blocks';
import { cellOf, comparison, differingPairs, SIGNS, skipNotes, summaryRows, totals } from './summary';

const HEADING_WIDTH = 110;

/** The table and headings are fitted to `width`, the terminal's width. Lines of a diff are never cut. */
export function formatText(report: DiffReport, colors: Colors, width = Infinity): string {
  const skips = skipNotes(report).map(printable);
  const ending = [colors.dim(`Compared ${comparison(report, printable)}.`), ...totals(report)];
  const sections = [
    ...(differingPairs(report).length > 0 ? [summary(report, colors, width)] : []),
    ...blocksOf(report.pairs).map((block) => blockLines(block, colors, width)),
    ...(skips.length > 0 ? [skips] : []),
    ending,
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function summary(report: DiffReport, colors: Colors, width: number): string[] {
  const linesOf = (rows: string[][]): string[] =>
    formatTable(rows.map((row) => row.map(printable)))
      .trimEnd()
      .split('\n');
  const table = linesOf(summaryRows(report));
  const list = differingPairs(report).map((pair) => [pair.app, pair.environment, cellOf(pair)]);
  const fits = table.every(({ length }) => length <= width);
  const [heading = '', ...rows] = fits ? table : linesOf([['app', 'env', ''], ...list]);
  const paint = (row: string): string =>
    row
      .replace(/(?<= )(\+\d+|added)(?= |$)/g, (cell) => colors.green(cell))
      .replace(/(?<= )~\d+/g, (cell) => colors.yellow(cell))
      .replace(/(?<= )(-\d+|removed|failed)(?= |$)/g, (cell) => colors.red(cell));
  return [colors.bold(heading), ...rows.map(paint)];
}

function blockLines({ action, title, places, changes }: Block, colors: Colors, width: number): string[] {
  const paint = { added: colors.green, changed: colors.yellow, removed: colors.red }[action];
  const heading = colors.bold(paint(`${SIGNS[action]} ${printable(title)}`));
  const together = `in ${printable(places.join(', '))}`;
  const fits = title.length + together.length + 3 <= Math.min(width, HEADING_WIDTH);
  const apart = places.map((place) => colors.dim(`  in ${printable(place)}`));
  return [
    ...(fits ? [`${heading} ${colors.dim(together)}`] : [heading, ...apart]),
    ...changes.flatMap((change) => changeLines(change, colors)),
  ];
}

function changeLines(change: FieldChange, { cyan, dim, green, red }: Colors): string[] {
  const lines = change.lines.map((line) => {
    const paint = line.startsWith('+') ? green : line.startsWith('-') ? red : dim;
    return `    ${paint(line === '@' ? '  ...' : `${line[0]} ${printable(line.slice(1))}`)}`;
  });
  return change.path === '' ? lines : [`  ${cyan(printable(changeHeading(change)))}`, ...lines];
}
