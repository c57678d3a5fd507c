/** Lines that one render has where the other has different ones. */
export interface LineDifference {
  /** Where it starts in our render, from 1. */
  readonly line: number;
  readonly ours: readonly string[];
  readonly helms: readonly string[];
}

interface Hunk {
  readonly left: readonly number[];
  readonly right: readonly number[];
  readonly position: number;
}

type Lines = readonly string[];

/**
 * Compares the first of our renders with the first of Helm's. Further renders of each show which lines
 * are random: a difference counts only if it has a line that neither side ever varies.
 */
export function stableDifferences(
  [ours = [], ...ourOthers]: Lines[],
  [helms = [], ...helmOthers]: Lines[],
): LineDifference[] {
  const varyingIn = (lines: Lines, others: readonly Lines[]): Set<number> =>
    new Set(others.flatMap((other) => hunksBetween(lines, other).flatMap(({ left }) => left)));
  const ourVarying = varyingIn(ours, ourOthers);
  const helmVarying = varyingIn(helms, helmOthers);
  const isRandom = (lines: readonly number[], varying: Set<number>): boolean =>
    lines.length > 0 && lines.every((line) => varying.has(line));
  // Helm's `keys` and `values` vary in order where ours do not, so its variation alone is enough.
  return hunksBetween(ours, helms)
    .filter(
      ({ left, right }) =>
        !isRandom(right, helmVarying) && !(right.length === 0 && isRandom(left, ourVarying)),
    )
    .map(({ left, right, position }) => ({
      line: position + 1,
      ours: left.map((index) => ours[index]!),
      helms: right.map((index) => helms[index]!),
    }));
}

function hunksBetween(leftLines: Lines, rightLines: Lines): Hunk[] {
  const { diffArrays } = require('diff') as typeof import('diff');
  const hunks: Hunk[] = [];
  const next = { left: 0, right: 0 };
  let open: { left: number[]; right: number[]; position: number } | undefined;
  for (const { added, removed, count } of diffArrays([...leftLines], [...rightLines])) {
    if (!added && !removed) {
      open = undefined;
      next.left += count;
      next.right += count;
      continue;
    }
    if (!open) hunks.push((open = { left: [], right: [], position: next.left }));
    const side = removed ? 'left' : 'right';
    for (let taken = 0; taken < count; taken++) open[side].push(next[side]++);
  }
  return hunks;
}
