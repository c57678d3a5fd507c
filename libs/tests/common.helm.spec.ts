import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { AWKWARD, awkwardChart, REFUSED } from './awkward';
import { EXAMPLES } from './examples';
import { SCENARIOS, templateFiles } from './scenarios';
import { parseResources, renderChartIn, writeChart } from './testing';

const cases = [
  ...EXAMPLES.map(({ name, template, values = '' }) => ({
    name,
    values,
    files: { 'templates/all.yaml': template },
  })),
  ...SCENARIOS.map(([name, values]) => ({ name, values, files: templateFiles() })),
  ...AWKWARD.map((each) => ({ name: each.name, ...awkwardChart(each, templateFiles) })),
  {
    name: 'fullname.unique',
    values: 'a: [1.5, <b>]',
    files: { 'templates/all.yaml': 'name: {{ include "common.fullname.unique" . }}' },
  },
];

function helmTemplate(variable: 'HELM' | 'HELM3' | 'HELM42', root: string): string {
  const helm = process.env[variable];
  if (!helm) throw new Error(`set ${variable} to a Helm binary; tools/get-helm.mjs prints one`);
  cpSync(join(root, 'libs/common'), join(root, 'web/charts/common'), { recursive: true });
  const args = ['template', 'blue', join(root, 'web'), '--namespace', 'retail'];
  return execFileSync(helm, args, { encoding: 'utf8', stdio: 'pipe' });
}

it.each(cases)("$name: Helm 4.1's bytes, and the resources of Helm 3 and 4.2", ({ values, files }) => {
  const root = writeChart(values, files);
  const ours = renderChartIn(root);
  expect(ours).toBe(helmTemplate('HELM', root));
  expect(parseResources(ours)).toEqual(parseResources(helmTemplate('HELM3', root)));
  expect(parseResources(ours)).toEqual(parseResources(helmTemplate('HELM42', root)));
});

it.each(REFUSED)('$name: Helm gives the same error', (refused) => {
  const { values, files } = awkwardChart(refused, templateFiles);
  const root = writeChart(values, files);
  expect(() => helmTemplate('HELM', root)).toThrow(refused.message);
  expect(() => helmTemplate('HELM3', root)).toThrow(refused.message);
});
