// Rows for ten and fifty times the usual number of apps.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, coldRender, generate, measuredRender, type Bench, type Row } from './bench';
import { appNames } from './generate';
import { medianSeconds, run } from './measure';
import { addNx, runNx } from './nx';

export const scale = (bench: Bench): Promise<Row[]> => growth(bench, bench.apps, bench.apps * 10);
export const huge = (bench: Bench): Promise<Row[]> => growth(bench, bench.apps * 10, bench.apps * 50);

async function growth(bench: Bench, few: number, many: number): Promise<Row[]> {
  const large = measuredRender(generate(bench, `large-${many}`, 'templates', many));
  const small = coldRender(generate(bench, `small-${few}`, 'templates', few));
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs, large, small);
  const work = `\`render\` of ${many} apps (peak memory ${large.megabytes()} MB)`;
  return [{ work, seconds, rival: `\`render\` of ${few}`, rivalSeconds }];
}

export async function diff(bench: Bench): Promise<Row[]> {
  const count = bench.apps * 10;
  const cwd = generate(bench, 'diff', 'templates', count);
  const git = (...args: string[]): string =>
    run({ argv: ['git', '-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], cwd });
  git('init');
  git('add', '--all');
  git('commit', '--message=Start');
  appendFileSync(join(cwd, 'apps', appNames(1)[0]!, 'values-prod.yaml'), 'logLevel: warn\n');
  const compare = (): string => run({ argv: [process.execPath, CLI, 'diff', '--base', 'HEAD'], cwd });
  if (!compare().includes('Resources: 1 changed.')) throw new Error('diff did not find the one change');
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs, { act: compare }, coldRender(cwd));
  return [
    { work: `\`diff\` after one edit, ${count} apps`, seconds, rival: 'a full `render`', rivalSeconds },
  ];
}

export async function graph(bench: Bench): Promise<Row[]> {
  const count = bench.apps * 10;
  const works = (['nx-manifests/plugin', 'none'] as const).map((plugin, index) => {
    const root = generate(bench, `graph-${index}`, 'templates', count);
    addNx(root, plugin);
    return { act: () => runNx(root, ['show', 'projects']) };
  });
  await medianSeconds(1, ...works);
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs, ...works);
  return [
    {
      work: `\`nx show projects\`, ${count} apps`,
      seconds,
      rival: 'the same without the plugin',
      rivalSeconds,
    },
  ];
}
