const CONTEXT_LINES = 2;
/** The search is quadratic in the number of edits. Beyond this many, all is shown as replaced. */
const MAX_EDITS = 2000;

/** A stretch of two sequences, as indexes into them: equal items, or some replaced by others. */
export interface Run {
  readonly isEqual: boolean;
  readonly before: number[];
  readonly after: number[];
}

export function runsOf(before: string[], after: string[]): Run[] {
  const { diffArrays } = require('diff') as typeof import('diff');
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!parts) return [{ isEqual: false, before: [...before.keys()], after: [...after.keys()] }];
  const runs: Run[] = [];
  const next = { before: 0, after: 0 };
  for (const { added, removed, count } of parts) {
    const isEqual = !added && !removed;
    if (runs.at(-1)?.isEqual !== isEqual) runs.push({ isEqual, before: [], after: [] });
    const run = runs.at(-1)!;
    for (let step = 0; step < count; step++) {
      if (!added) run.before.push(next.before++);
      if (!removed) run.after.push(next.after++);
    }
  }
  return runs;
}

/** A text's real lines, and what is shown for each. */
export interface Lines {
  readonly real: string[];
  readonly shown: readonly string[];
}

export function diffLines(before: Lines, after: Lines): string[] {
  const runs = runsOf(before.real, after.real);
  return runs.flatMap((run, position) => {
    if (!run.isEqual) {
      return [
        ...run.before.map((index) => `-${before.shown[index]}`),
        ...run.after.map((index) => `+${after.shown[index]}`),
      ];
    }
    // A line may be a secret on one side only.
    const lines = run.after.map((index, offset) => {
      const shown = after.shown[index];
      return ` ${shown === after.real[index] ? before.shown[run.before[offset]!] : shown}`;
    });
    const head = position > 0 ? CONTEXT_LINES : 0;
    const tail = position < runs.length - 1 ? CONTEXT_LINES : 0;
    if (lines.length <= head + tail + 1) return lines;
    const gap = head > 0 && tail > 0 ? ['@'] : [];
    return [...lines.slice(0, head), ...gap, ...lines.slice(lines.length - tail)];
  });
}
