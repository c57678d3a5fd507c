import { basename, join } from 'node:path';
import { chartTableFiles, ourResult, readChartTable } from '../../../../tools/conformance/chart-table';
import { withDifference } from '../../../../tools/conformance/complaint';
import { expectedChartError } from '../../../../tools/conformance/expected-chart-error';

const tables = chartTableFiles(join(__dirname, '../../conformance/charts'));

describe.each(tables.map((file) => [basename(file), readChartTable(file)] as const))(
  'as Helm: %s',
  (_, table) => {
    it.each(table.cases.map((testCase) => [testCase.name ?? testCase.flags?.join(' '), testCase] as const))(
      '%s',
      (_, { files: ownFiles, flags, output, complaint, differs }) => {
        const files = { ...table.files, ...ownFiles };
        const result = ourResult(files, flags);
        if (typeof result === 'string' || !complaint) return expect(result).toBe(output);
        const { code, location } = result.diagnostic;
        const expected = withDifference(expectedChartError(complaint, files), differs);
        expect({ code, file: undefined, ...location }).toMatchObject(expected);
      },
    );
  },
);
