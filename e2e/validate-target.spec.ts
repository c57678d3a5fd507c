import { chartAt, nxJson } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const crd = (type: string) =>
  JSON.stringify({
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: 'widgets.example.com' },
    spec: {
      group: 'example.com',
      scope: 'Namespaced',
      names: { kind: 'Widget', plural: 'widgets' },
      versions: [
        {
          name: 'v1',
          served: true,
          storage: true,
          schema: { openAPIV3Schema: { type: 'object', properties: { size: { type } } } },
        },
      ],
    },
  });

const workspace = TestWorkspace.withNx({
  'nx-manifests.yaml': 'environments: { dev: {}, prod: {} }\n',
  ...chartAt('apps/web', 'web'),
  ...chartAt('apps/operator', 'operator'),
  'apps/web/templates/widget.yaml':
    'apiVersion: example.com/v1\nkind: Widget\nmetadata: { name: a }\nsize: {{ .Values.size }}\n',
});

function validate(...flags: string[]) {
  const { status, output } = workspace.nx('run', 'web:validate-manifests', ...flags);
  const { tasks } = JSON.parse(workspace.read('.nx/cache/run.json'));
  const { cacheStatus } = tasks.find(({ target }) => target === 'validate-manifests');
  return { status, output, isCached: cacheStatus !== 'cache-miss' };
}

test('a warning ends the run, on a cache hit too, and fails a strict one', () => {
  const output = expect.stringMatching(/there are warnings\s+warning missing-schema/);
  expect(validate()).toEqual({ status: 0, isCached: false, output });
  expect(validate()).toEqual({ status: 0, isCached: true, output });
  expect(validate('--strict')).toMatchObject({ status: 1 });
});

test('of another app, only the CRDs are in the cache key, new ones too', () => {
  workspace.write({ 'apps/operator/crds/widget.yaml': crd('string') });
  expect(validate()).toEqual({
    status: 0,
    isCached: false,
    output: expect.not.stringContaining('missing-schema'),
  });
  workspace.write({ 'apps/operator/values.yaml': 'size: other\n' });
  expect(validate()).toMatchObject({ status: 0, isCached: true });
  workspace.write({ 'apps/operator/crds/widget.yaml': crd('integer') });
  expect(validate()).toMatchObject({
    status: 1,
    output: expect.stringContaining('apps/web/templates/widget.yaml:4'),
  });
});

test('an environment can be chosen', () => {
  workspace.write({ 'apps/web/values-prod.yaml': 'size: 3\n' });
  expect(validate('-c', 'prod')).toMatchObject({ status: 0 });
  expect(validate('--env=dev')).toMatchObject({ status: 1, output: expect.stringContaining('(dev): error') });
});

test('nx affected selects the app whose files changed', () => {
  workspace.commit();
  workspace.write({ 'apps/operator/values-dev.yaml': 'size: new\n' });
  const { all } = workspace.nx('affected', '-t', 'validate-manifests', '--base=HEAD');
  expect(all.filter((id) => id.includes(':validate'))).toEqual(['operator:validate-manifests']);
});

test("values in a render target's options are named, since they are not validated", () => {
  workspace.write({ 'nx.json': nxJson({ targetDefaults: { manifests: { options: { set: 'size=4' } } } }) });
  expect(validate('-c', 'prod')).toMatchObject({
    status: 0,
    output: expect.stringContaining("option 'set' were not validated"),
  });
});

test('an override that drops the digest is refused', () => {
  workspace.write({
    'nx.json': nxJson({ targetDefaults: { 'validate-manifests': { dependsOn: ['manifests'] } } }),
  });
  expect(validate('-c', 'prod')).toMatchObject({
    status: 1,
    output: expect.stringContaining('Nx would cache this validation'),
  });
});
