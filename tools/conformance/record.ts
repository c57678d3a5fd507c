// Records what real Helm makes of each case in the conformance tables (all of them unless files are named).
//   node tools/run.mjs tools/conformance/record.ts [--new | --check] [FILE…]
// --new runs only the cases that have no result yet. --check writes nothing and fails on a difference.
import { parseArgs } from 'node:util';
import { findHelm, runCases } from './helm-runner';
import { readTable, TABLE_FOLDER, tableFiles, writeTable, type Case } from './helm-table';

function record(helm: string, file: string, onlyNew: boolean): void {
  const { values, cases } = readTable(file);
  const pending = cases.filter(({ output, fails }) => !onlyNew || (output === undefined && !fails));
  const results = new Map(runCases(helm, values, pending).map((result, index) => [pending[index], result]));
  writeTable(file, {
    values,
    cases: cases.map((testCase) => ({ ...(results.get(testCase) ?? testCase), differs: testCase.differs })),
  });
  console.log(`${file}: recorded ${pending.length} cases`);
}

function check(helm: string, file: string): void {
  const { values, cases } = readTable(file);
  const differences = runCases(helm, values, cases).flatMap((actual, index) => {
    const [recorded, current] = [describe(cases[index]), describe(actual)];
    return recorded === current
      ? []
      : [`${actual.template}\n  recorded: ${recorded}\n  Helm:     ${current}`];
  });
  for (const difference of differences) console.error(difference);
  console.log(`${file}: ${cases.length - differences.length} of ${cases.length} cases agree with Helm`);
  if (differences.length > 0) process.exitCode = 1;
}

function describe(testCase: Case | undefined): string {
  return testCase?.fails
    ? `fails: ${JSON.stringify(testCase.complaint)}`
    : (JSON.stringify(testCase?.output) ?? 'nothing');
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { check: { type: 'boolean' }, new: { type: 'boolean', default: false } },
});
const helm = findHelm();
for (const file of positionals.length > 0 ? positionals : tableFiles(TABLE_FOLDER)) {
  if (flags.check) check(helm, file);
  else record(helm, file, flags.new);
}
