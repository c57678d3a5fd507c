import { MASK } from '@nx-manifests/workspace';
import { runsOf } from '../compare/runs';

/** Lines up to this length are shown whole. */
export const LONG_LINE = 300;
const CONTEXT = 40;
const MAX_EDITS = 500;
const WORD_OR_SIGN = /[\p{L}\p{N}]+|[^]/gu;

/** Where a part starts and ends in the old line, and in the new one. */
type Span = [oldStart: number, oldEnd: number, start: number, end: number];

/** The changed parts of a long line, such as minified JSON, each with some text around it. Both lines are masked. */
export function changedParts(before: string, after: string): string[] {
  const whole = [`-${before}`, `+${after}`];
  if (Math.max(before.length, after.length) <= LONG_LINE) return whole;
  const parts = spansOf(before, after).flatMap(([oldStart, oldEnd, start, end], index) => [
    ...(index > 0 ? ['@'] : []),
    `-${excerpt(before, oldStart, oldEnd)}`,
    `+${excerpt(after, start, end)}`,
  ]);
  return parts.join().length < whole.join().length ? parts : whole;
}

/** The start of a long line that has not changed. */
export function shortened(line: string): string {
  return line.length > LONG_LINE ? excerpt(line, 0, CONTEXT) : line;
}

function spansOf(before: string, after: string): Span[] {
  if (before === after) {
    // Only a masked part can have changed.
    const [first, last] = [Math.max(before.indexOf(MASK), 0), before.lastIndexOf(MASK) + MASK.length];
    return [[first, last, first, last]];
  }
  const [old, current] = [before.match(WORD_OR_SIGN) ?? [], after.match(WORD_OR_SIGN) ?? []];
  const lengthOf = (words: readonly string[], indexes: readonly number[]): number =>
    indexes.reduce((sum, index) => sum + words[index]!.length, 0);
  const spans: Span[] = [];
  let [oldStart, start] = [0, 0];
  for (const run of runsOf(old, current, MAX_EDITS)) {
    const [oldEnd, end] = [oldStart + lengthOf(old, run.before), start + lengthOf(current, run.after)];
    if (!run.isEqual) {
      const near = start - (spans.at(-1)?.[3] ?? -Infinity) <= 2 * CONTEXT ? spans.pop() : undefined;
      spans.push([near?.[0] ?? oldStart, oldEnd, near?.[2] ?? start, end]);
    }
    [oldStart, start] = [oldEnd, end];
  }
  return spans;
}

function excerpt(line: string, start: number, end: number): string {
  const [from, to] = [Math.max(start - CONTEXT, 0), end + CONTEXT];
  const text = line.slice(from, to).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
  return `${from > 0 ? '…' : ''}${text}${to < line.length ? '…' : ''}`;
}
