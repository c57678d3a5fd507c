// Compares us with real Helm on generated trees of charts: aliases, conditions, tags, imports, globals and nulls.
//   node tools/run.mjs tools/conformance/generate-charts.ts [COUNT] [SEED]
import fc from 'fast-check';
import { helmOutput } from './chart-runner';
import { ourOutput } from './chart-table';
import { findHelm } from './helm-runner';

type Files = Record<string, string>;

/** There are few names, so that the values of different charts often set the same key. */
const KEYS = ['global', 'global', 'k', 'k', 'up', 'tags', 'exports', 'db', 'ui', 'twin'];
const SECTIONS = new Set(['db', 'ui', 'twin']);

function valuesOf(depth: number): fc.Arbitrary<Record<string, unknown>> {
  const leaf = fc.oneof(fc.constantFrom(null, true, false, [1]), fc.nat(99));
  const map = depth === 0 ? fc.constant({}) : valuesOf(depth - 1);
  const any = fc.oneof({ arbitrary: map, weight: depth }, { arbitrary: leaf, weight: 1 });
  const section = fc.oneof({ arbitrary: map, weight: 60 }, { arbitrary: leaf, weight: 1 });
  const entry = fc
    .constantFrom(...KEYS)
    .chain((key) => fc.tuple(fc.constant(key), SECTIONS.has(key) ? section : any));
  return fc.array(entry, { minLength: 1, maxLength: 4 }).map(Object.fromEntries);
}

function dependencyOn(name: string, alias?: string): fc.Arbitrary<object> {
  const path = fc.constantFrom('k', 'global', 'k.k', 'exports', 'ui');
  const imported = fc.oneof(
    fc.constantFrom('k', 'global'),
    fc.record({ child: path, parent: fc.oneof(path, fc.constant('.')) }),
  );
  const optional = {
    condition: fc.constantFrom('up', `${alias ?? name}.up`, 'global.up,k', 'k.up,up'),
    tags: fc.subarray(['up', 'k']),
    'import-values': fc.array(imported, { maxLength: 2 }),
  };
  return fc
    .record(optional, { requiredKeys: [] })
    .map((fields) => ({ name, alias, version: '1.x', ...fields }));
}

function chartAt(folder: string, name: string, ...needs: fc.Arbitrary<object>[]): fc.Arbitrary<Files> {
  return fc.tuple(valuesOf(4), ...needs).map(([values, ...dependencies]) => ({
    [`${folder}Chart.yaml`]: JSON.stringify({ apiVersion: 'v2', name, version: '1.0.0', dependencies }),
    [`${folder}values.yaml`]: JSON.stringify(values),
    [`${folder}templates/out.yaml`]: '# {{ toJson .Values }} {{ toJson .Chart.Dependencies }}',
  }));
}

const trees = fc.tuple(
  chartAt('', 'app', dependencyOn('db'), dependencyOn('db', 'twin')),
  chartAt('charts/db/', 'db', dependencyOn('ui')),
  chartAt('charts/db/charts/ui/', 'ui'),
  valuesOf(4).map((values) => ({ 'more.yaml': JSON.stringify(values) })),
);

const [numRuns = 100, seed = 1] = process.argv.slice(2).map(Number);
const helm = findHelm();
const counts = { identical: 0, 'refused by both': 0, 'unstable in Helm': 0, different: 0 };
for (const [index, parts] of fc.sample(trees, { numRuns, seed, unbiased: true }).entries()) {
  const files = Object.assign({}, ...parts) as Files;
  const flags = ['-f', 'more.yaml'];
  const [expected, actual] = [helmOutput(helm, files, flags), ourOutput(files, flags)];
  if (expected === actual) {
    counts[expected === undefined ? 'refused by both' : 'identical']++;
  } else if (Array.from({ length: 20 }).some(() => helmOutput(helm, files, flags) !== expected)) {
    // If two imports set the same key, Helm's result depends on the random order in which Go walks a map.
    counts['unstable in Helm']++;
    console.log(`unstable in Helm: tree ${index + 1} of seed ${seed}`);
  } else {
    counts.different++;
    console.error(`${JSON.stringify(files)}\nHelm:\n${expected ?? 'refuses'}\nWe:\n${actual ?? 'refuse'}`);
    process.exitCode = 1;
  }
}
console.log(counts);
