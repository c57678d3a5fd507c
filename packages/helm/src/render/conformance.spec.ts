import { basename, join } from 'node:path';
import { chartTableFiles, ourOutput, readChartTable } from '../../../../tools/conformance/chart-table';

const tables = chartTableFiles(join(__dirname, '../../conformance/charts'));

describe.each(tables.map((file) => [basename(file), readChartTable(file)] as const))(
  'as Helm: %s',
  (_, table) => {
    it.each(table.cases.map((testCase) => [testCase.name ?? testCase.flags?.join(' '), testCase] as const))(
      '%s',
      (_, { files, flags, output, fails }) => {
        const actual = ourOutput({ ...table.files, ...files }, flags);
        expect(actual === undefined ? { fails: true } : { output: actual }).toEqual({ output, fails });
      },
    );
  },
);
