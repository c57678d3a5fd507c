import { startChartVersions } from './support/chart-repository';
import { chartAt, chartYaml, configMap } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';
import type { Server } from './support/server';

const REPOSITORY = 'https://git.example.com/deploy';

const APPLICATIONS = `{{ range $name, $app := .Values.apps }}
---
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata: { name: {{ $name }} }
spec:
  destination: { namespace: {{ $name }} }
  source: {{ merge (deepCopy $app) (dict "repoURL" "${REPOSITORY}") | toJson }}
{{ end }}`;

const sized = (size: string) => ({ helm: { parameters: [{ name: 'size', value: size }] } });

const SITE = {
  'nx-manifests.yaml': `releases: [{ argocd: root, repository: ${REPOSITORY} }]\n`,
  'root/Chart.yaml': chartYaml('root'),
  'root/templates/applications.yaml': APPLICATIONS,
  ...chartAt('charts/web', 'web'),
  ...chartAt('charts/server', 'server'),
};

let server: Server;
beforeAll(async () => void (server = await startChartVersions('proxy', ['1.0.0', '2.0.0', '3.0.0'])));
afterAll(() => server.stop());

describe('an Argo CD repository', () => {
  const values = (environment: string, size: string, version: string) => ({
    [`root/values-${environment}.yaml`]: JSON.stringify({
      apps: {
        web: { path: 'charts/web', helm: { valueFiles: [`values-${environment}.yaml`] } },
        api: { path: 'charts/server', ...sized(size) },
        proxy: { repoURL: server.url, chart: 'proxy', targetRevision: version },
        old: { path: 'charts/web', targetRevision: 'v1' },
      },
    }),
  });
  let workspace: TestWorkspace;
  const renderAll = () => workspace.nx('run-many', '-t', 'manifests');

  beforeAll(() => {
    workspace = TestWorkspace.withNx({
      ...SITE,
      ...values('dev', 'hunter2', '2.0.0'),
      ...values('prod', 'large', '1.0.0'),
      'charts/web/values-dev.yaml': 'size: dev\n',
      'charts/web/values-prod.yaml': 'size: prod\n',
      'charts/unused/Chart.yaml': chartYaml('unused'),
      'charts/unused/templates/broken.yaml': '{{ end }}',
    });
  });

  test('a fresh clone downloads and renders every release, and a second run renders nothing', () => {
    const first = renderAll();
    expect(first).toMatchObject({ status: 0, output: expect.stringContaining('skipped-release') });
    expect(workspace.shown()).toEqual({
      'dev/api': 'hunter2',
      'dev/proxy': '2.0.0',
      'dev/web': 'dev',
      'prod/api': 'large',
      'prod/proxy': '1.0.0',
      'prod/web': 'prod',
    });
    expect(workspace.run('grep', '-rl', 'hunter2', '.nx/workspace-data', '.nx/nx-manifests').output).toBe('');
    expect(renderAll()).toMatchObject({ rendered: [], output: expect.stringContaining('skipped-release') });
  });

  test('each release is validated, remote ones too, and then comes from the cache', () => {
    const validate = () => workspace.nx('run-many', '-t', 'validate-manifests', '--output-style=static');
    const { status, all } = validate();
    const validated = all.filter((id) => id.endsWith(':validate-manifests')).map((id) => id.split(':')[0]);
    expect([status, validated]).toEqual([0, ['api', 'proxy', 'root', 'web']]);
    expect(validate().output).toMatch(/proxy:validate-manifests +\[.*cache/);
  });

  test("a parent's value renders the root and the one release that uses it, which affected picks", () => {
    workspace.commit();
    workspace.write(values('dev', 'tiny', '2.0.0'));
    const { rendered } = workspace.nx('affected', '-t', 'manifests-dev', '--base=HEAD');
    expect(rendered).toEqual(['api:manifests-dev', 'root:manifests-dev']);
    expect(workspace.shown()['dev/api']).toBe('tiny');
  });

  test("a chart's new version, or a file for one environment, renders that release alone", () => {
    workspace.write({ ...values('prod', 'large', '3.0.0'), '.nx-manifests': null });
    workspace.write({ 'charts/web/values-dev.yaml': 'size: edited\n' });
    expect(renderAll().rendered).toEqual([
      'proxy:manifests-prod',
      'root:manifests-prod',
      'web:manifests-dev',
    ]);
    expect(workspace.shown()).toMatchObject({ 'prod/proxy': '3.0.0', 'dev/web': 'edited' });
  });

  test('a broken root fails with its file and line, and leaves the other environment and the old output', () => {
    workspace.write({ 'root/values-dev.yaml': 'apps: [\n' });
    const { failed, output, cached } = renderAll();
    expect(failed).toEqual(['root:manifests-dev']);
    expect(output).toMatch(/root\/values-dev\.yaml:\d/);
    expect(workspace.shown()).toMatchObject({ 'dev/api': 'tiny', 'prod/api': 'large' });
    expect(cached).toContain('root:manifests-prod');
  });
});

test("one environment's version or settings render that one alone, and affected picks it", () => {
  const settings = (version: string, namespace: string) => ({
    'edge/nx-manifests.yaml': JSON.stringify({
      chart: { repository: server.url, name: 'proxy', version: '1.0.0' },
      environments: { dev: { version }, prod: {} },
    }),
    'nx-manifests.yaml': `environments: { dev: { namespace: ${namespace} }, prod: {} }\n`,
  });
  const workspace = TestWorkspace.withNx(settings('2.0.0', 'one'));
  expect(workspace.nx('run-many', '-t', 'manifests').rendered).toHaveLength(2);
  workspace.commit();
  workspace.write(settings('3.0.0', 'two'));
  expect(workspace.nx('affected', '-t', 'manifests', '--base=HEAD').rendered).toEqual(['edge:manifests-dev']);
  expect(workspace.shown()).toEqual({ 'dev/edge': '3.0.0', 'prod/edge': '1.0.0' });
});

test('the releases of a root that needs a download are rendered by the first run', () => {
  const dependencies = [{ name: 'proxy', version: '1.0.0', repository: server.url }];
  const workspace = TestWorkspace.withNx({
    ...SITE,
    'root/Chart.yaml': JSON.stringify({ apiVersion: 'v2', name: 'root', version: '1.0.0', dependencies }),
    'root/values.yaml': JSON.stringify({ apps: { api: { path: 'charts/server', ...sized('late') } } }),
    'charts/server/templates/config.yaml': configMap('api'),
  });
  expect(workspace.nx('run-many', '-t', 'manifests').status).toBe(0);
  expect(workspace.shown()['default/api']).toBe('late');
});
