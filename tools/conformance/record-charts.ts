// Records what real Helm makes of each whole chart in the chart tables (all of them unless files are named).
//   node tools/run.mjs tools/conformance/record-charts.ts [--new | --check] [FILE…]
// --new runs only the cases that have no result yet. --check writes nothing and fails on a difference.
import { parseArgs } from 'node:util';
import { helmResult } from './chart-runner';
import { CHART_TABLE_FOLDER, chartTableFiles, readChartTable, writeChartTable } from './chart-table';
import { findHelm } from './helm-runner';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { check: { type: 'boolean' }, new: { type: 'boolean' } },
});
const helm = findHelm();
for (const file of positionals.length > 0 ? positionals : chartTableFiles(CHART_TABLE_FOLDER)) {
  const table = readChartTable(file);
  for (const testCase of table.cases) {
    if (options.new && (testCase.output !== undefined || testCase.fails)) continue;
    const { output, complaint } = helmResult(helm, { ...table.files, ...testCase.files }, testCase.flags);
    const isSame =
      output === testCase.output && JSON.stringify(complaint) === JSON.stringify(testCase.complaint);
    if (options.check && !isSame) {
      console.error(`${file}: Helm's result has changed: ${testCase.name ?? testCase.flags?.join(' ')}`);
      process.exitCode = 1;
    }
    Object.assign(testCase, { output, fails: output === undefined || undefined, complaint });
  }
  if (!options.check) writeChartTable(file, table);
  console.log(`${file}: ${table.cases.length} cases`);
}
