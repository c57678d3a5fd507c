import { runsOf, type Run } from '../compare/runs';

/** Lines that one render has where the other has different ones. */
export interface LineDifference {
  /** Where it starts in our render, from 1. */
  readonly line: number;
  readonly ours: readonly string[];
  readonly helms: readonly string[];
}

type Lines = readonly string[];

/**
 * Compares our first render with Helm's first. Repeated renders show which lines are random. A difference
 * counts only if it includes a line that is the same in all renders of its side.
 */
export function stableDifferences(
  [ours = [], ...ourOthers]: Lines[],
  [helms = [], ...helmOthers]: Lines[],
): LineDifference[] {
  const varyingIn = (lines: Lines, others: readonly Lines[]): Set<number> =>
    new Set(others.flatMap((other) => hunksBetween(lines, other).flatMap(({ before }) => before)));
  const ourVarying = varyingIn(ours, ourOthers);
  const helmVarying = varyingIn(helms, helmOthers);
  const isRandom = (lines: readonly number[], varying: Set<number>): boolean =>
    lines.length > 0 && lines.every((line) => varying.has(line));
  // Helm's `keys` and `values` return a random order and ours do not, so a line may vary on Helm's side
  // alone.
  return hunksBetween(ours, helms)
    .filter(
      ({ before, after }) =>
        !isRandom(after, helmVarying) && !(after.length === 0 && isRandom(before, ourVarying)),
    )
    .map(({ before, after, start }) => ({
      line: start + 1,
      ours: before.map((index) => ours[index]!),
      helms: after.map((index) => helms[index]!),
    }));
}

/** The search has no edit limit. With one, many random lines could be reported as one real difference. */
function hunksBetween(before: Lines, after: Lines): Run[] {
  return runsOf(before, after, Infinity).filter(({ isEqual }) => !isEqual);
}
