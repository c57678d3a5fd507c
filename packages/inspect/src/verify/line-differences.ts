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
 * Compares the first of our renders with the first of Helm's. Further renders of each show which lines
 * are random: a difference counts only if it has a line that neither side ever varies.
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
  // Helm's `keys` and `values` vary in order where ours do not, so its variation alone is enough.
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

/** With no bound on the search: many random lines must not pass for one difference that is not random. */
function hunksBetween(before: Lines, after: Lines): Run[] {
  return runsOf(before, after, Infinity).filter(({ isEqual }) => !isEqual);
}
