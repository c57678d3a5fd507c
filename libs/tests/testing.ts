import { selectPlans } from '@nx-manifests/releases';
import { renderRelease, templateChart } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { join } from 'node:path';
import { parseAllDocuments } from 'yaml';
import { readTree, writeWorkspace, type Files } from '../../packages/workspace/src/testing';

export const REPOSITORY = join(__dirname, '../..');
export const IMAGE = 'image: {repository: shop/web, tag: v2}\n';
const COMMON = readTree(join(REPOSITORY, 'libs/common'));

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests reach into resources of any kind
export type Resource = Record<string, any>;

export function chartYaml(fields: object = {}): string {
  const dependencies = [{ name: 'common', version: '*', repository: 'file://../libs/common' }];
  const usual = { apiVersion: 'v2', name: 'web', version: '1.2.0-rc.1+77', appVersion: '4.5', dependencies };
  return JSON.stringify({ ...usual, ...fields });
}

/** The chart `web`, which depends on `common` and is rendered as the release `blue` in the namespace `retail`. */
export function writeChart(values: string, files: Files): string {
  return writeWorkspace({
    ...Object.fromEntries(Object.entries(COMMON).map(([path, text]) => [`libs/common/${path}`, text])),
    'web/Chart.yaml': chartYaml(),
    'web/values.yaml': values,
    'web/nx-manifests.yaml': 'releaseName: blue\nnamespace: retail',
    'web/motd.txt': 'Welcome.\n',
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`web/${path}`, text])),
  });
}

export function renderChartIn(root: string): string {
  const output = templateChart({ chart: join(root, 'web'), releaseName: 'blue', namespace: 'retail' });
  return Buffer.from(output, 'latin1').toString();
}

/** The resources of that chart by file name, from templates or layers. */
export function renderFiles(values: string, files: Files): Record<string, Resource> {
  const workspace = new Workspace(writeChart(values, files));
  const outcome = renderRelease(workspace, selectPlans(workspace)[0]!, { mode: 'return' });
  if (outcome.error) throw new Error(outcome.error.message);
  expect(outcome.warnings).toEqual([]);
  const parse = (text: string) => parseResources(Buffer.from(text, 'latin1').toString())[0]!;
  return Object.fromEntries([...outcome.files!].map(([name, text]) => [name, parse(text)]));
}

export function renderTemplate(template: string, values = ''): Resource[] {
  return parseResources(renderChartIn(writeChart(values, { 'templates/all.yaml': template })));
}

/** As Kubernetes reads them: YAML 1.1, and no key twice. */
export function parseResources(text: string): Resource[] {
  return parseAllDocuments(text, { version: '1.1' })
    .map((document) => {
      if (document.errors[0]) throw document.errors[0];
      return document.toJS() as Resource | null;
    })
    .filter((resource) => resource !== null);
}

/** Checks a built-in kind against Kubernetes' published schema. Gives false for a custom resource. */
export function validate(resource: Resource): boolean {
  if (/^(monitoring\.coreos\.com|gateway\.networking\.k8s\.io)\//.test(resource.apiVersion)) return false;
  const Model = require(`kubernetes-models/${resource.apiVersion}/${resource.kind}`)[resource.kind];
  new Model(resource).validate();
  return true;
}
