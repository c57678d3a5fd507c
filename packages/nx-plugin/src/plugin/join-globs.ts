import { remembered } from '@nx-manifests/core';

const TOKEN = /\\.|\[[^\]]*\]|\{[^{}]*\}|\w+|./gs;
const PLAIN_TOKEN = /^(\w+|[-.])$/;

/**
 * Joins globs that differ in one word or separator: `env/dev/a.yaml` and `env/prod/a.yaml` give
 * `env/{dev,prod}/a.yaml`. They match the same files. Each Nx command copies and stores every input of every
 * target several times, so fewer inputs make all of them quicker.
 */
export function joinGlobs(globs: readonly string[]): string[] {
  const rows = globs.map((glob): string[] => glob.match(TOKEN) ?? []);
  // Inside nested braces, one more pair would be more than Nx can read.
  const isNested = (row: readonly string[]): boolean => row.includes('{');
  let flat = rows.filter((row) => !isNested(row));
  const longest = flat.reduce((length, row) => Math.max(length, row.length), 0);
  for (let position = longest - 1; position >= 0; position--) flat = joinAt(flat, position);
  return [...flat, ...rows.filter(isNested)].map((row) => row.join(''));
}

function joinAt(rows: readonly string[][], position: number): string[][] {
  const groups = new Map<unknown, string[][]>();
  for (const row of rows) {
    const key = PLAIN_TOKEN.test(row[position] ?? '') ? row.with(position, '\0').join('') : row;
    remembered(groups, key, () => []).push(row);
  }
  return [...groups.values()].map((group) =>
    group.length === 1
      ? group[0]!
      : group[0]!.with(position, `{${group.map((row) => row[position]).join(',')}}`),
  );
}
