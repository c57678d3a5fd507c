import { basename, join } from 'node:path';
import { withDifference } from '../../../../tools/conformance/complaint';
import { expectedTemplateError } from '../../../../tools/conformance/expected-template-error';
import { readTable, tableFiles } from '../../../../tools/conformance/helm-table';
import { readOutputs, WRAPPER_RELEASE, wrapperChart } from '../../../../tools/conformance/helm-wrapper';
import { ChartLoader } from '../chart/loader';
import { MemoryFileSystem } from '../memory-file-system';
import { templateFunctions } from '../render/templates/functions';
import { renderChart } from '../render/render-chart';
import { faultOf } from '../testing';

const tables = tableFiles(join(__dirname, '../../conformance')).map((file) => ({
  name: basename(file),
  ...readTable(file),
}));

function render(values: string, template: string) {
  const files = Object.entries(wrapperChart(values, [template])).map(([path, text]) => [
    `chart/${path}`,
    text,
  ]);
  const chart = new ChartLoader(new MemoryFileSystem(Object.fromEntries(files))).load('chart');
  const request = { chart, values: new Map(), releaseName: WRAPPER_RELEASE, namespace: 'default' };
  return readOutputs(renderChart(request).documents[0].text)[0];
}

describe.each(tables)('as recorded from Helm in $name', ({ values, cases }) => {
  for (const { template, output, fails, complaint, differs } of cases) {
    it(template, () => {
      if (!fails) return expect(render(values, template)).toBe(output);
      const { code, location } = faultOf(() => render(values, template));
      const expected = {
        file: 'chart/templates/_case-0.tpl',
        ...expectedTemplateError(complaint!, template),
      };
      expect({ code, ...location }).toMatchObject(withDifference(expected, differs));
    });
  }
});

// Helm refuses to parse a template that names a function it lacks, so this also finds any extra function.
it('has a case that Helm renders for every function', () => {
  const rendered = tables.flatMap(({ cases }) => cases.filter(({ output }) => output !== undefined));
  const code = rendered.map(({ template }) => template.replace(/"(?:\\.|[^"\\])*"|`[^`]*`/g, '')).join('\n');
  const names = new Set(code.match(/(?<![.$\w])\w+/g));
  expect([...templateFunctions.keys()].filter((name) => !names.has(name))).toEqual([]);
});
