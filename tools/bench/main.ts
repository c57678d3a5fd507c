// Times the product beside its rivals: npm run bench -- [--only a,b] [--apps N] [--runs N] [--charts FOLDER] [--released FOLDER]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Row } from './bench';
import { COMPARISONS } from './comparisons';
import { run } from './measure';

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string', default: Object.keys(COMPARISONS).join(',') },
    apps: { type: 'string', default: '200' },
    runs: { type: 'string', default: '5' },
    charts: { type: 'string' },
    released: { type: 'string' },
  },
});

function formatRow({ work, seconds, rival, rivalSeconds }: Row): string {
  const time = (value: number): string =>
    value < 1 ? `${Math.round(value * 1000)} ms` : `${value.toFixed(2)} s`;
  const ratio =
    seconds <= rivalSeconds
      ? `${(rivalSeconds / seconds).toFixed(2)}× as fast`
      : `${(seconds / rivalSeconds).toFixed(2)}× the time`;
  return `| ${work} | ${time(seconds)} | ${rival} | ${time(rivalSeconds)} | ${ratio} |`;
}

async function main(): Promise<void> {
  const helm = run({ argv: [process.execPath, 'tools/get-helm.mjs'] }).trim();
  const scratch = mkdtempSync(join(tmpdir(), 'nx-manifests-bench-'));
  const bench = {
    helm,
    scratch,
    apps: Number(flags.apps),
    runs: Number(flags.runs),
    charts: flags.charts,
    released: flags.released,
  };
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, medians of ${bench.runs} runs\n`,
  );
  console.log('| Work | Time | Beside | Its time | Ratio |\n| --- | --- | --- | --- | --- |');
  try {
    for (const name of flags.only.split(',')) {
      const compare = COMPARISONS[name as keyof typeof COMPARISONS];
      if (!compare) throw new Error(`--only takes ${Object.keys(COMPARISONS).join(', ')}`);
      for (const row of await compare(bench)) console.log(formatRow(row));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

void main();
