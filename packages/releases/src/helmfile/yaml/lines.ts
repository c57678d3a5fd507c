import { once } from '@nx-manifests/core';
import type { LineLocator } from './parse';

/** Finds the template's line for each line of its output. `firstLine` is where the template starts in its file. */
export function templateLines(file: string, template: string, output: string, firstLine = 1): LineLocator {
  if (template === output) return (line) => ({ file, line: firstLine + line - 1 });
  const origins = once(() => originsOf(template.split('\n'), output.split('\n')));
  return (line) => ({ file, line: firstLine + (origins()[line - 1] ?? 0) });
}

/** A line comes from the next one that could have written it, or else, as in a loop, from an earlier one. */
function originsOf(template: readonly string[], output: readonly string[]): number[] {
  const starts = template.map((line) => line.split('{{')[0]!.trimEnd());
  let last = -1;
  return output.map((written) => {
    const line = written.trimEnd();
    if (line === '') return Math.max(last, 0);
    const fits = (start: string, index: number): boolean =>
      start === line || (/\w/.test(start) && line.startsWith(start) && template[index]!.includes('{{'));
    let found = last + 1;
    while (found < starts.length && !fits(starts[found]!, found)) found++;
    if (found === starts.length)
      found = starts.findLastIndex((start, index) => index <= last && fits(start, index));
    if (found < 0) return Math.min(last + 1, starts.length - 1);
    return (last = found);
  });
}
