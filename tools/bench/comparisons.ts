import { cpSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFiles } from '../write-files';
import { argocd } from './argocd';
import { CLI, coldRender, generate, OUTPUT, type Bench, type Row } from './bench';
import { flux } from './flux';
import { medianSeconds, run, runOnAllCores } from './measure';
import { addNx, clearNx, runNx } from './nx';
import { released, releasedAtScale } from './released';
import { assertSameResources } from './resources';
import { helmCommands, kustomizeCommands, writingTo } from './rivals';
import { diff, graph, huge, scale } from './scale';
import { watchLatency } from './watch-latency';

async function monorepo(bench: Bench): Promise<Row[]> {
  const root = generate(bench, 'monorepo');
  const copy = join(bench.scratch, 'monorepo-helm');
  const commands = helmCommands(bench.helm, root, copy, bench.apps);
  const helm = { act: () => runOnAllCores(commands) };
  await medianSeconds(1, coldRender(root), helm);
  assertSameResources(join(root, OUTPUT), join(copy, 'out'));
  addNx(root, 'nx-manifests/plugin');
  const throughNx = { prepare: () => clearNx(root), act: () => runNx(root) };
  const [direct = 0, nx = 0, rivalSeconds = 0] = await medianSeconds(
    bench.runs,
    coldRender(root),
    throughNx,
    helm,
  );
  return [
    { work: '`render`, cold', seconds: direct, rival: 'Helm', rivalSeconds },
    { work: '`nx run-many`, cold cache', seconds: nx, rival: 'Helm', rivalSeconds },
  ];
}

async function cached(bench: Bench): Promise<Row[]> {
  const works = (['nx-manifests/plugin', 'idle'] as const).map((plugin, index) => {
    const root = generate(bench, `cached-${index}`);
    addNx(root, plugin);
    runNx(root);
    return { act: () => runNx(root) };
  });
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs, ...works);
  return [
    { work: '`nx run-many`, nothing changed', seconds, rival: 'a plugin that does no work', rivalSeconds },
  ];
}

async function layers(bench: Bench): Promise<Row[]> {
  const [layered, templated] = [generate(bench, 'layered', 'layers'), generate(bench, 'templated')];
  await medianSeconds(1, coldRender(layered), coldRender(templated));
  assertSameResources(join(layered, OUTPUT), join(templated, OUTPUT));
  const overlays = join(bench.scratch, 'overlays');
  const commands = kustomizeCommands(
    join(dirname(bench.helm), 'kubectl'),
    join(layered, OUTPUT),
    overlays,
    bench.apps,
  );
  const kustomize = { act: () => runOnAllCores(commands) };
  await kustomize.act();
  assertSameResources(join(layered, OUTPUT), join(overlays, 'out'));
  const [seconds = 0, templates = 0, rivalSeconds = 0] = await medianSeconds(
    bench.runs,
    coldRender(layered),
    coldRender(templated),
    kustomize,
  );
  return [
    { work: '`render` of layers', seconds, rival: '`render` of templates', rivalSeconds: templates },
    { work: '`render` of layers', seconds, rival: '`kubectl kustomize`', rivalSeconds },
  ];
}

async function publicCharts({ charts, helm, runs, scratch }: Bench): Promise<Row[]> {
  if (!charts) return [];
  const [root, copy] = [join(scratch, 'charts'), join(scratch, 'charts-helm')];
  for (const folder of [root, copy]) cpSync(charts, folder, { recursive: true, verbatimSymlinks: true });
  writeFiles(root, { 'nx-manifests.yaml': { environments: { default: {} }, includeTests: true } });
  type Project = { name: string; kind: string; path: string };
  const projects = JSON.parse(
    run({ argv: [process.execPath, CLI, 'list', '--json'], cwd: root }),
  ) as Project[];
  const commands = projects
    .filter(({ kind }) => kind === 'app')
    .map(({ name, path }) => {
      run({ argv: [helm, 'dependency', 'update', '--skip-refresh', path], cwd: copy });
      return writingTo(copy, `default/${name}`, [helm, 'template', name, path, '--include-crds']);
    });
  const works = [coldRender(root), { act: () => runOnAllCores(commands) }];
  await medianSeconds(1, ...works);
  assertSameResources(join(root, OUTPUT), join(copy, 'out'), true);
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(runs, ...works);
  return [{ work: `\`render\` of ${commands.length} public charts`, seconds, rival: 'Helm', rivalSeconds }];
}

/** Short runs vary more, so there are more of them. */
async function oneChart(bench: Bench): Promise<Row[]> {
  const cwd = join(bench.scratch, 'one');
  mkdirSync(cwd);
  run({ argv: [bench.helm, 'create', 'small'], cwd });
  const works = [[process.execPath, CLI], [bench.helm]].map((program) => ({
    act: () => run({ argv: [...program, 'template', 'small'], cwd }),
  }));
  if (works[0]!.act() !== works[1]!.act()) throw new Error('template and Helm print different text');
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs * 8, ...works);
  const latency = await watchLatency(CLI, generate(bench, 'watched'), Math.min(bench.runs * 3, bench.apps));
  return [
    { work: '`template` of a small chart', seconds, rival: 'Helm', rivalSeconds },
    { work: '`watch`, from save to output', seconds: latency, rival: 'one `helm template`', rivalSeconds },
  ];
}

async function validate(bench: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const style of ['templates', 'layers'] as const) {
    const root = generate(bench, `validated-${style}`, style);
    const validation = {
      act: () => run({ argv: [process.execPath, CLI, 'validate', '--strict'], cwd: root }),
    };
    const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs, validation, coldRender(root));
    rows.push({ work: `\`validate\`, ${style}`, seconds, rival: '`render`, cold', rivalSeconds });
  }
  return rows;
}

export const COMPARISONS = {
  monorepo,
  cached,
  layers,
  charts: publicCharts,
  one: oneChart,
  validate,
  argocd,
  flux,
  scale,
  huge,
  diff,
  graph,
  released,
  releasedAtScale,
};
