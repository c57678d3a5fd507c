// Renders generated templates and values here and with real Helm, and fails on any difference.
//   node tools/run.mjs tools/conformance/fuzz.ts [--seed N] [--cases N]
import { ChartLoader, HelmError, MemoryFileSystem, renderChart } from '@nx-manifests/helm';
import { parseArgs } from 'node:util';
import { Random } from './fuzz-random';
import { TemplateGenerator } from './fuzz-templates';
import { generateValues } from './fuzz-values';
import { findHelm, runCases } from './helm-runner';
import type { Case } from './helm-table';
import { readOutputs, WRAPPER_RELEASE, wrapperChart } from './helm-wrapper';

const CASES_PER_VALUES = 50;

interface OwnResult extends Case {
  readonly reason?: string;
}

function renderHere(values: string, template: string): OwnResult {
  const files = Object.entries(wrapperChart(values, [template])).map(([path, text]) => [
    `chart/${path}`,
    text,
  ]);
  try {
    const chart = new ChartLoader(new MemoryFileSystem(Object.fromEntries(files))).load('chart');
    const { documents } = renderChart({
      chart,
      values: new Map(),
      releaseName: WRAPPER_RELEASE,
      namespace: 'default',
    });
    return { template, output: readOutputs(documents[0]?.text ?? '')[0] };
  } catch (error) {
    if (error instanceof HelmError) return { template, fails: true, reason: error.message };
    throw new Error(`Crashed on ${JSON.stringify(template)} with the values\n${values}`, { cause: error });
  }
}

/**
 * Leaves out a case that we stopped at a limit, such as a range over 2^63. Helm has no limits and would never
 * finish it.
 */
function isComparable({ reason = '' }: OwnResult): boolean {
  return !reason.includes('the limit of');
}

function describe({ output, fails, reason }: OwnResult): string {
  return fails ? `fails${reason ? `: ${reason}` : ''}` : JSON.stringify(output);
}

function report(values: string, ours: OwnResult, helms: Case): void {
  const used = values
    .split('\n')
    .filter((line) => ours.template.includes(`.Values.${line.split(':')[0]}`) && line);
  const lines = [`here: ${describe(ours)}`, `Helm: ${describe(helms)}`, ...used];
  console.error([ours.template, ...lines].join('\n  '));
}

const { values: flags } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, cases: { type: 'string', default: '500' } },
});
const wanted = Number(flags.cases);
if (!Number.isInteger(wanted) || wanted < 1) throw new Error('--cases takes a positive whole number.');

const helm = findHelm();
const random = new Random(flags.seed);
const generator = new TemplateGenerator(random);
const counts = { compared: 0, refused: 0, different: 0 };
while (counts.compared < wanted) {
  const values = generateValues(random);
  const length = Math.min(CASES_PER_VALUES, wanted - counts.compared);
  const results = Array.from({ length }, () => renderHere(values, generator.template())).filter(isComparable);
  runCases(helm, values, results).forEach((helms, index) => {
    const ours = results[index]!;
    counts.compared++;
    if (ours.fails !== helms.fails || ours.output !== helms.output) {
      counts.different++;
      report(values, ours, helms);
    } else if (ours.fails) counts.refused++;
  });
}
const { compared, refused, different } = counts;
console.log(
  `Seed ${flags.seed}: ${compared - different} of ${compared} cases agree with Helm; both refuse ${refused}.`,
);
if (different > 0) process.exitCode = 1;
