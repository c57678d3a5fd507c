import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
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
  {
    name: 'fullname.unique',
    values: 'a: [1.5, <b>]',
    files: { 'templates/all.yaml': 'name: {{ include "common.fullname.unique" . }}' },
  },
];

function helmTemplate(variable: 'HELM' | 'HELM3', root: string): string {
  const helm = process.env[variable];
  if (!helm) throw new Error(`set ${variable} to a Helm binary; tools/get-helm.mjs prints one`);
  const args = ['template', 'blue', join(root, 'web'), '--namespace', 'retail'];
  return execFileSync(helm, args, { encoding: 'utf8' });
}

it.each(cases)("$name: Helm 4's bytes and Helm 3's resources", ({ values, files }) => {
  const root = writeChart(values, files);
  const ours = renderChartIn(root);
  cpSync(join(root, 'libs/common'), join(root, 'web/charts/common'), { recursive: true });
  expect(ours).toBe(helmTemplate('HELM', root));
  expect(parseResources(ours)).toEqual(parseResources(helmTemplate('HELM3', root)));
});
