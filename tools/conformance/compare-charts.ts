// Renders every chart in a repository with real Helm and with us, and compares the bytes.
//   node tools/run.mjs tools/conformance/compare-charts.ts [--defaults] [--warnings] FOLDER…
// A chart is rendered with its defaults and, without --defaults, with each example values file beside it.
// Each case that is different, or that could not be compared in full, is named. The last line counts them all.
import type { Diagnostic } from '@nx-manifests/core';
import { ChartLoader, HelmError, parseValues, templateCommandOutput, type Chart } from '@nx-manifests/helm';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findHelm } from './helm-runner';
import { disk, metadataOf, stageChart } from './stage-chart';

const KUBE_VERSION = '1.33.0';
const MAX_HELM_RUNS = 6;
const UNSTABLE = 'unstable in Helm';
const MASKED = 'identical but for unstable lines';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { defaults: { type: 'boolean' }, warnings: { type: 'boolean' } },
});
const helm = findHelm();

/** Whether a schema refers to a web address. Helm would download it, so both sides then skip the schemas. */
function hasRemoteSchema({ schema, subcharts }: Chart): boolean {
  const remote = /"\$(ref"\s*:\s*"https?:|schema"\s*:\s*"https?:(?!\/\/json-schema\.org\/))/;
  return remote.test(schema?.bytes() ?? '') || subcharts.some(hasRemoteSchema);
}

function report({ code, message, location }: Diagnostic): void {
  if (options.warnings) console.log(`  ${code}: ${message} (${location?.file}:${location?.line})`);
}

function compare(folder: string, valuesFile: string | undefined): [verdict: string, detail?: string] {
  let skipSchemaValidation = true;
  let ours: string[] | HelmError;
  try {
    const chart = new ChartLoader(disk).load(folder);
    skipSchemaValidation = hasRemoteSchema(chart);
    const values = valuesFile ? parseValues(disk.read(valuesFile)!, valuesFile) : new Map();
    const request = {
      chart,
      values,
      releaseName: 'rel',
      namespace: 'ns',
      kubeVersion: KUBE_VERSION,
      skipSchemaValidation,
    };
    ours = templateCommandOutput(request, { onWarning: report }).split('\n');
  } catch (error) {
    if (!(error instanceof HelmError)) throw error;
    ours = error;
  }
  const flags = [
    ...(valuesFile ? ['-f', valuesFile] : []),
    ...(skipSchemaValidation ? ['--skip-schema-validation'] : []),
  ];
  const expected = runHelm(folder, flags);
  if (ours instanceof HelmError) return expected ? ['different', ours.message] : ['refused by both'];
  return expected
    ? compareLines(ours, expected, () => runHelm(folder, flags))
    : ['different', 'only Helm refuses it'];
}

function runHelm(folder: string, flags: readonly string[]): string[] | undefined {
  const args = ['template', 'rel', folder, '--namespace', 'ns', '--kube-version', KUBE_VERSION, ...flags];
  const run = spawnSync(helm, args, { encoding: 'latin1', maxBuffer: 1 << 28 });
  if (run.error) throw run.error;
  return run.status === 0 ? run.stdout.split('\n') : undefined;
}

/** A line that differs between Helm's own runs holds a random value or the time, so it is not compared. */
function compareLines(
  ours: string[],
  expected: string[],
  again: () => string[] | undefined,
): ReturnType<typeof compare> {
  const all = Array.from({ length: Math.max(ours.length, expected.length) }, (_, index) => index);
  let differing = all.filter((index) => ours[index] !== expected[index]);
  const differingAtFirst = differing.length;
  for (let runs = 1; differing.length > 0 && runs < MAX_HELM_RUNS; runs++) {
    // Waits a second, so that a line that prints the time changes.
    if (runs === 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    const other = again();
    if (other?.length !== expected.length)
      return [UNSTABLE, other ? 'the number of lines changes from run to run' : 'only some runs succeed'];
    differing = differing.filter((index) => other[index] === expected[index]);
  }
  const [first] = differing;
  if (differingAtFirst === 0) return ['identical'];
  if (first === undefined) return [MASKED, `${differingAtFirst} of ${all.length} lines were not compared`];
  return [
    'different',
    `line ${first + 1}: Helm ${JSON.stringify(expected[first])}, we ${JSON.stringify(ours[first])}`,
  ];
}

function valuesFilesOf(chart: string, paths: readonly string[], root: string): string[] {
  const isExample = (path: string): boolean =>
    path.startsWith(`${chart}/`)
      ? /^(values-[^/]*|ci\/[^/]*|examples\/([^/]+\/)?[^/]*values[^/]*)\.yaml$/.test(
          path.slice(chart.length + 1),
        )
      : dirname(path) === `${root}/values_overrides/${basename(chart)}` && path.endsWith('.yaml');
  return options.defaults ? [] : paths.filter(isExample);
}

for (const root of positionals.map((folder) => resolve(folder))) {
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .map((path) => join(root, path))
    .sort();
  const charts = paths.filter((path) => basename(path) === 'Chart.yaml').map(dirname);
  const byName = new Map(charts.map((chart) => [metadataOf(chart)?.name ?? '', chart]));
  const counts: Record<string, number> = { identical: 0, [MASKED]: 0, [UNSTABLE]: 0 };
  for (const chart of charts) {
    if (
      metadataOf(chart)?.type === 'library' ||
      charts.some((parent) => dirname(chart) === `${parent}/charts`)
    )
      continue;
    const scratch = mkdtempSync(join(tmpdir(), 'compare-'));
    const staged = join(scratch, basename(chart));
    try {
      stageChart(chart, staged, byName);
      for (const valuesFile of [undefined, ...valuesFilesOf(chart, paths, root)]) {
        const [verdict, detail] = compare(staged, valuesFile);
        counts[verdict] = (counts[verdict] ?? 0) + 1;
        if (detail) console.log(`${verdict}: ${valuesFile ?? chart}: ${detail}`);
      }
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  console.log(basename(root), counts);
  if (counts['different'] || !(counts['identical'] || counts[MASKED])) process.exitCode = 1;
}
