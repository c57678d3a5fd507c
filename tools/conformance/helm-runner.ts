import { execFileSync, spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeFiles } from '../write-files';
import { readComplaint, type Complaint } from './complaint';
import type { Case } from './helm-table';
import { readOutputs, WRAPPER_RELEASE, wrapperChart } from './helm-wrapper';

const BATCH_SIZE = 40;

/**
 * Cases in one batch share a chart. A case that defines a template or changes `.` would affect the others, so
 * it runs alone.
 */
const CHANGES_CHART = /\b(define|block)\s|\b(set|unset|merge\w*|mustMerge\w*) [.$]\s/;

export function findHelm(): string {
  return process.env.HELM ?? execFileSync('node', ['tools/get-helm.mjs'], { encoding: 'utf8' }).trim();
}

/** The same cases, in the same order, with Helm's results. */
export function runCases(helm: string, values: string, cases: readonly Case[]): Case[] {
  const emptyRun = runHelm(helm, values, []);
  if (emptyRun.status !== 0) throw new Error(`Helm refuses the table's values: ${emptyRun.stderr}`);

  const results = cases.map(({ template }): Case => ({ template }));
  const runsAlone = results.map(({ template }, index) => cases[index]?.fails || CHANGES_CHART.test(template));
  const shared = results.filter((_, index) => !runsAlone[index]);
  for (const result of results.filter((_, index) => runsAlone[index])) fillResults(helm, values, [result]);
  while (shared.length > 0) fillResults(helm, values, shared.splice(0, BATCH_SIZE));
  return results;
}

/** Helm stops at the first failure, so the case that it names is taken out and the rest run again. */
function fillResults(helm: string, values: string, batch: Case[]): void {
  const { status, stdout, stderr } = runHelm(helm, values, batch);
  if (status === 0) {
    const outputs = readOutputs(stdout);
    if (outputs.length !== batch.length) throw new Error(`Unexpected output from Helm:\n${stdout}`);
    batch.forEach((testCase, index) => (testCase.output = outputs[index]));
    return;
  }
  const culprit = batch[batch.length === 1 ? 0 : Number(/_case-(\d+)\.tpl/.exec(stderr)?.[1])];
  if (culprit)
    Object.assign(culprit, { fails: true, complaint: complaintAbout(culprit, helm, values, stderr) });
  const retries = culprit ? [batch.filter((other) => other !== culprit)] : batch.map((each) => [each]);
  for (const retry of retries) if (retry.length > 0) fillResults(helm, values, retry);
}

function complaintAbout({ template }: Case, helm: string, values: string, stderr: string): Complaint {
  let complaint = readComplaint(stderr);
  // For `fail` and `required` Helm names only the outermost call, so the case runs again without the wrapper's.
  if (complaint.message.startsWith('execution error')) {
    const files = { ...wrapperChart(values, []), 'templates/results.yaml': template };
    complaint = readComplaint(runChart(helm, files).stderr);
  }
  return { ...complaint, file: undefined };
}

function runHelm(helm: string, values: string, batch: readonly Case[]): SpawnSyncReturns<string> {
  const templates = batch.map(({ template }) => template);
  return runChart(helm, wrapperChart(values, templates));
}

function runChart(helm: string, files: Record<string, string>): SpawnSyncReturns<string> {
  const chart = mkdtempSync(join(tmpdir(), 'conformance-'));
  try {
    writeFiles(chart, files);
    const run = spawnSync(helm, ['template', WRAPPER_RELEASE, chart, '--namespace', 'default'], {
      encoding: 'utf8',
      env: { ...process.env, TZ: 'UTC' },
      maxBuffer: 1 << 28,
      timeout: 60_000,
    });
    if (run.error) throw run.error;
    return run;
  } finally {
    rmSync(chart, { recursive: true, force: true });
  }
}
