import { counted, formatDiagnostic } from '@nx-manifests/core';
import type { DiffReport, FieldChange } from '@nx-manifests/inspect';
import { printable } from '../terminal/printable';
import { blocksOf, changeHeading, type Block } from './blocks';
import { comparison, differingPairs, failures, skipNotes, summaryRows, totals } from './summary';

/** Lets a workflow find its earlier comment. */
const MARKER = '<!-- nx-manifests diff -->';

/** In bytes. GitHub refuses a comment of more than 65,536 characters. */
const LIMITS = {
  comment: 64_000,
  table: 16_000,
  problems: 10_000,
  places: 3000,
  change: 6000,
  block: 12_000,
};
const MAX_LINE_LENGTH = 400;
const LINE_LEAD = 80;

/**
 * Formats a pull request comment. Users' text appears only as code, where markup and @mentions have no
 * effect.
 */
export function formatMarkdown(report: DiffReport): string {
  const problems = [
    ...failures(report),
    ...skipNotes(report),
    ...report.warnings.map((warning) => formatDiagnostic(warning, 'warning')),
  ];
  const head = [
    `${MARKER}\n### Manifests compared ${comparison(report, code)}`,
    totals(report).join(' '),
    ...(differingPairs(report).length > 0 ? [table(summaryRows(report))] : []),
    ...fitting(
      problems.map((text) => fenced('text', text.split('\n'))),
      LIMITS.problems,
      'message',
    ),
  ];
  const blocks = fittingBlocks(blocksOf(report.pairs), LIMITS.comment - sizeOf(head));
  return `${[...head, ...blocks].join('\n\n')}\n`;
}

function sizeOf(parts: readonly string[]): number {
  return parts.reduce((sum, part) => sum + Buffer.byteLength(part) + 2, 0);
}

/** The first parts that fit, and a count of the others. */
function fitting(parts: readonly string[], limit: number, noun: string, lead = ''): string[] {
  let size = 0;
  const kept = parts.filter((part) => (size += sizeOf([part])) <= limit);
  const left = parts.length - kept.length;
  return left > 0 ? [...kept, `${lead}… and ${counted(left, `more ${noun}`)}`] : kept;
}

/** The smallest blocks are shown in full first, so that a long one cannot push out a changed number. */
function fittingBlocks(blocks: readonly Block[], limit: number): string[] {
  const forms = blocks.map((block) => ({ full: fullBlock(block), brief: briefBlock(block), shown: '' }));
  const reserved = Math.min(sizeOf(forms.map(({ brief }) => brief)), limit / 5);
  let room = limit;
  for (const form of forms.toSorted((a, b) => a.full.length - b.full.length)) {
    form.shown =
      sizeOf([form.full]) <= room - reserved ? form.full : sizeOf([form.brief]) <= room ? form.brief : '';
    if (form.shown) room -= sizeOf([form.shown]);
  }
  const shown = forms.map((form) => form.shown).filter(Boolean);
  const left = forms.length - shown.length;
  return left > 0
    ? [...shown, `… and ${counted(left, 'more change')}. Run \`nx-manifests diff\` to see all.`]
    : shown;
}

function heading({ action, title, places }: Block, limit: number): string {
  const where = fitting(places.map(code), limit, 'place').join(', ');
  return `**${code(title)}** ${action} in ${where}`;
}

function briefBlock(block: Block): string {
  const lines = block.changes.reduce((sum, change) => sum + change.lines.length, 0);
  return `${heading(block, MAX_LINE_LENGTH)}: ${counted(lines, 'line')}, not shown.`;
}

function fullBlock(block: Block): string {
  const isWhole = block.action !== 'changed';
  if (isWhole && sizeOf(block.changes[0]?.lines ?? []) > LIMITS.change) return briefBlock(block);
  const changes = block.changes.map((change) => changeLines(change).join('\n'));
  const ordered = sizeOf(changes) > LIMITS.block ? changes.toSorted((a, b) => a.length - b.length) : changes;
  const lines = fitting(ordered, LIMITS.block, 'field', '# ').flatMap((text) => text.split('\n'));
  return `${heading(block, LIMITS.places)}\n\n${fenced('diff', lines)}`;
}

function changeLines(change: FieldChange): string[] {
  const start = firstDifference(change.lines);
  const lines = change.lines.map((line) =>
    line === '@'
      ? '  …'
      : `${line[0]} ${clipped(printable(start > 0 ? `…${line.slice(start)}` : line.slice(1)))}`,
  );
  const title = change.path === '' ? [] : [`@@ ${printable(changeHeading(change))} @@`];
  return [...title, ...fitting(lines, LIMITS.change, 'line', '# ')];
}

/** Where to start showing one long line that replaces another, so that the difference is in view. */
function firstDifference(lines: readonly string[]): number {
  const [before = '', after = ''] = lines;
  if (lines.length !== 2 || before[0] !== '-' || after[0] !== '+') return 0;
  let offset = 1;
  while (offset < before.length && before[offset] === after[offset]) offset++;
  return offset > MAX_LINE_LENGTH - LINE_LEAD ? offset - LINE_LEAD : 0;
}

function table([columns = [], ...rows]: string[][]): string {
  const name = (text: string): string => code(text).replaceAll('|', '\\|');
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const lines = [
    row(['App', ...columns.slice(1).map(name)]),
    row(columns.map(() => '---')),
    ...rows.map(([app = '', ...cells]) =>
      row([name(app), ...cells.map((cell) => (cell === '.' ? '' : code(cell)))]),
    ),
  ];
  return fitting(lines, LIMITS.table, 'app', '\n').join('\n');
}

function clipped(text: string): string {
  return text.length > MAX_LINE_LENGTH
    ? `${text.slice(0, MAX_LINE_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`
    : text;
}

function backticksAround(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function code(text: string): string {
  const shown = clipped(printable(text));
  const ticks = backticksAround(shown, 1);
  return ticks.length > 1 ? `${ticks} ${shown} ${ticks}` : `${ticks}${shown}${ticks}`;
}

function fenced(language: string, lines: readonly string[]): string {
  const text = lines.map((line) => (language === 'diff' ? line : clipped(printable(line)))).join('\n');
  const fence = backticksAround(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}
