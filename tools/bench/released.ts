// This checkout beside an earlier release, on the same work.
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { coldRender, generate, type Bench, type Row } from './bench';
import { medianSeconds, run, type Work } from './measure';
import { addNx, clearNx, runNx } from './nx';
import { watchLatency } from './watch-latency';

type Pair<T> = [now: T, then: T];

function bothCheckouts<T>(released: string, make: (checkout: string, side: number) => T): Pair<T> {
  return [make(resolve('.'), 0), make(resolve(released), 1)];
}

async function rowOf(work: string, runs: number, works: Pair<Work>): Promise<Row> {
  await medianSeconds(1, ...works);
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(runs, ...works);
  return { work, seconds, rival: 'the earlier release', rivalSeconds };
}

function nxRoot(bench: Bench, name: string, checkout: string, count: number): string {
  const root = generate(bench, name, 'templates', count);
  addNx(root, 'nx-manifests/plugin', checkout);
  return root;
}

export async function released(bench: Bench): Promise<Row[]> {
  const { released: earlier, runs, apps, charts } = bench;
  if (!earlier) return [];
  const clis = bothCheckouts(earlier, (checkout) => join(checkout, 'build/cli.js'));
  const withEach = (make: (cli: string) => Work): Pair<Work> => [make(clis[0]), make(clis[1])];
  const rendering = (root: string): Pair<Work> => withEach((cli) => coldRender(root, [], cli));
  const templated = generate(bench, 'released');
  run({ argv: [bench.helm, 'create', 'small'], cwd: bench.scratch });
  const template = (cli: string): Work => ({
    act: () => run({ argv: [process.execPath, cli, 'template', 'small'], cwd: bench.scratch }),
  });
  const roots = bothCheckouts(earlier, (checkout, side) =>
    nxRoot(bench, `released-nx-${side}`, checkout, apps),
  );
  const throughNx = (prepare?: (root: string) => void): Pair<Work> =>
    roots.map((root) => ({ prepare: () => prepare?.(root), act: () => runNx(root) })) as Pair<Work>;
  const latency = (cli: string, side: number): Promise<number> =>
    watchLatency(cli, generate(bench, `released-watch-${side}`), Math.min(runs * 3, apps));
  return [
    await rowOf('`render`, cold', runs, rendering(templated)),
    await rowOf('`render` of layers', runs, rendering(generate(bench, 'released-layers', 'layers'))),
    ...(charts ? [await rowOf('`render` of public charts', runs, rendering(copyOf(bench, charts)))] : []),
    await rowOf('`template` of a small chart', runs * 8, withEach(template)),
    await rowOf('`nx run-many`, cold cache', runs, throughNx(clearNx)),
    await rowOf('`nx run-many`, nothing changed', runs, throughNx()),
    {
      work: '`watch`, from save to output',
      seconds: await latency(clis[0], 0),
      rival: 'the earlier release',
      rivalSeconds: await latency(clis[1], 1),
    },
  ];
}

export async function releasedAtScale(bench: Bench): Promise<Row[]> {
  if (!bench.released) return [];
  const count = bench.apps * 10;
  const works = bothCheckouts(bench.released, (checkout, side) => {
    const root = nxRoot(bench, `released-large-${side}`, checkout, count);
    return { act: () => runNx(root) };
  });
  return [await rowOf(`\`nx run-many\`, nothing changed, ${count} apps`, bench.runs, works)];
}

function copyOf({ scratch }: Bench, charts: string): string {
  const root = join(scratch, 'released-charts');
  cpSync(charts, root, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !path.endsWith('/.git'),
  });
  return root;
}
