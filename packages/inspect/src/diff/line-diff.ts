import { runsOf } from '../compare/runs';
import { changedParts, LONG_LINE, shortened } from './long-lines';

const CONTEXT_LINES = 2;

/** A text's real lines, and what is shown for each. */
export interface Lines {
  readonly real: string[];
  readonly shown: readonly string[];
}

export function diffLines(before: Lines, after: Lines): string[] {
  const runs = runsOf(before.real, after.real);
  return runs.flatMap((run, position) => {
    if (!run.isEqual) {
      const texts = run.after.map(
        (index, at) => [before.shown[run.before[at]!] ?? '', after.shown[index]!] as const,
      );
      if (run.before.length === run.after.length && texts.flat().some(({ length }) => length > LONG_LINE)) {
        return texts.flatMap(([old, current]) => changedParts(old, current));
      }
      return [
        ...run.before.map((index) => `-${before.shown[index]}`),
        ...run.after.map((index) => `+${after.shown[index]}`),
      ];
    }
    // A line may be a secret on one side only.
    const lines = run.after.map((index, offset) => {
      const shown = after.shown[index];
      return ` ${shortened((shown === after.real[index] ? before.shown[run.before[offset]!] : shown)!)}`;
    });
    const head = position > 0 ? CONTEXT_LINES : 0;
    const tail = position < runs.length - 1 ? CONTEXT_LINES : 0;
    if (lines.length <= head + tail + 1) return lines;
    const gap = head > 0 && tail > 0 ? ['@'] : [];
    return [...lines.slice(0, head), ...gap, ...lines.slice(lines.length - tail)];
  });
}
