import { chartAt } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const HELMFILE = `bases: [base.yaml]
---
releases:
  - { name: web, chart: ./chart, values: [web.yaml] }
  - { name: api, chart: ./chart, values: [{ size: {{ .Values.api }} }] }
  - { name: job, chart: ./chart, values: [{ size: {{ requiredEnv "JOB_SIZE" }} }] }
  - { name: extra, chart: ./chart, installed: {{ env "WITH_EXTRA" | default false }} }
`;

const base = (size: string) => ({ 'base.yaml': `environments: { prod: { values: [{ api: ${size} }] } }\n` });

describe('a Helmfile repository', () => {
  const workspace = TestWorkspace.withNx({
    'nx-manifests.yaml': 'releases: [{ helmfile: helmfile.yaml.gotmpl }]\n',
    'helmfile.yaml.gotmpl': HELMFILE,
    'web.yaml': 'size: one\n',
    ...base('small'),
    ...chartAt('chart', 'server'),
  });
  const renderAll = () => workspace.nx('run-many', '-t', 'manifests');

  test('a missing variable fails its release alone', () => {
    expect(renderAll()).toMatchObject({
      rendered: ['api:manifests-prod', 'web:manifests-prod'],
      failed: ['job:manifests-prod'],
      output: expect.stringContaining('helmfile.yaml.gotmpl:6'),
    });
  });

  test("a change to one release's values renders no other", () => {
    workspace.env['JOB_SIZE'] = 'first-size';
    workspace.write({ 'web.yaml': 'size: two\n' });
    expect(renderAll()).toMatchObject({ status: 0, cached: ['api:manifests-prod'] });
  });

  test('a change to a shared base renders those whose declaration it changes', () => {
    workspace.write(base('large'));
    expect(renderAll()).toMatchObject({ status: 0, rendered: ['api:manifests-prod'] });
  });

  test('a variable renders only the releases that it reaches or adds, and stays out of the graph', () => {
    Object.assign(workspace.env, { JOB_SIZE: 'second-size', WITH_EXTRA: 'true' });
    expect(renderAll()).toMatchObject({
      status: 0,
      rendered: ['extra:manifests-prod', 'job:manifests-prod'],
    });
    expect(workspace.shown()).toMatchObject({
      'prod/web': 'two',
      'prod/api': 'large',
      'prod/job': 'second-size',
    });
    expect(workspace.read('.nx/workspace-data/project-graph.json')).not.toContain('second-size');
  });
});
