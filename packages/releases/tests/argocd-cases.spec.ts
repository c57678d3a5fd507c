import { Sandbox } from '@nx-manifests/downloads/testing';
import { Workspace } from '@nx-manifests/workspace';
import { configMap, writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import { catalogOf } from '../src/catalog';
import { dataOf, render } from '../src/testing';
import { EDITS, FILES, LINKS, REFUSED, specOf, VALUES } from './argocd-cases';
import { application, deploying, REPO, settings } from './argocd-testing';

function workspaceWith(sources): string {
  const root = writeWorkspace({
    ...settings(),
    ...FILES,
    'argo/app.yaml': application('app', undefined, specOf(sources, REPO)),
  });
  writeLinks(root, LINKS);
  return root;
}

it.each(VALUES)('%j gives the values %j', (sources, values) => {
  expect(JSON.parse(dataOf(workspaceWith(sources), 'app').values)).toEqual(values);
});

it.each(EDITS)('%j edits the kustomization', (sources, edits) => {
  const [release] = catalogOf(new Workspace(workspaceWith(sources))).byName.get('app')!;
  expect(release.sources[0].edits).toEqual(edits);
});

it.each(REFUSED)('%j is refused', (sources, message) => {
  const { error } = render(workspaceWith(sources), 'app');
  expect(error).toContain(message);
  expect(error).toMatch(/\.yaml:\d+/);
});

it('applies the override file of a packed chart, and finds its files from the folder above', () => {
  const box = new Sandbox();
  box.write('packaging/db/templates/c.yaml', configMap('c', 'is: {{ .Values.a }} {{ .Values.b }}'));
  box.write('packaging/db/.argocd-source.yaml', 'helm: { parameters: [{ name: a, value: packed }] }');
  box.write('packaging/db/more.yaml', 'b: more');
  const repoURL = 'https://charts.example.com';
  const source = { repoURL, chart: 'db', targetRevision: '1.0.0', helm: { valueFiles: ['../db/more.yaml'] } };
  const files = {
    ...settings({}, { mirrors: { [repoURL]: 'vendor' } }),
    'argo/web.yaml': application('web', source),
    'vendor/db-1.0.0.tgz': box.archive('db', '1.0.0'),
  };
  box.dispose();
  expect(dataOf(files)).toEqual({ is: 'packed more' });
});

it('warns of a JSON file without a kind, on which Argo CD fails', () => {
  const files = deploying({ path: 'plain' }, { 'plain/c.yaml': configMap('c'), 'plain/package.json': '{}' });
  expect(render(files).warnings).toEqual([
    expect.stringMatching(/Argo CD fails on it\s+plain\/package\.json/),
  ]);
});
