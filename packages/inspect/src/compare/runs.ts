/** The search is quadratic in the number of edits. Above this limit, everything is shown as replaced. */
const MAX_EDITS = 2000;

/** One section of a diff, as indexes into the two sequences. Its items are either equal or replaced. */
export interface Run {
  readonly isEqual: boolean;
  /** Where it starts in `before`. */
  readonly start: number;
  readonly before: number[];
  readonly after: number[];
}

export function runsOf(before: readonly string[], after: readonly string[], maxEdits = MAX_EDITS): Run[] {
  const { diffArrays } = require('diff') as typeof import('diff');
  const parts = diffArrays([...before], [...after], { maxEditLength: maxEdits });
  if (!parts) return [{ isEqual: false, start: 0, before: [...before.keys()], after: [...after.keys()] }];
  const runs: Run[] = [];
  const next = { before: 0, after: 0 };
  for (const { added, removed, count } of parts) {
    const isEqual = !added && !removed;
    if (runs.at(-1)?.isEqual !== isEqual) runs.push({ isEqual, start: next.before, before: [], after: [] });
    const run = runs.at(-1)!;
    for (let step = 0; step < count; step++) {
      if (!added) run.before.push(next.before++);
      if (!removed) run.after.push(next.after++);
    }
  }
  return runs;
}
