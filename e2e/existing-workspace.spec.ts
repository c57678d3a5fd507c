import { chartAt, chartYaml, configMap, SYSTEM, tasks } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

test('charts find names among the projects that a workspace already has', () => {
  const workspace = TestWorkspace.withNx({
    'apps/web/project.json': '{ "name": "web" /* the site */ }',
    ...chartAt('apps/web/chart', 'web'),
    'apps/api/project.json': '{ "name": "backend" }',
    ...chartAt('apps/api', 'api'),
    'apps/shop/project.json': '{ "name": "shop" }',
    ...chartAt('charts/shop', 'shop'),
    ...chartAt('team-a/cache', 'cache'),
    ...chartAt('team-b/cache', 'cache'),
  });
  const names = ['apps-web-chart', 'backend', 'charts-shop', 'team-a-cache', 'team-b-cache'];
  expect(workspace.nx('run-many', '-t', 'manifests')).toMatchObject({
    status: 0,
    rendered: tasks(names, ['default']),
  });
  for (const file of ['web/configmap-web', 'api/configmap-api', 'team-b-cache/configmap-cache']) {
    expect(workspace.has(`dist/manifests/default/${file}.yaml`)).toBe(true);
  }
});

test('the graph has an edge for each dependency and shared chart', () => {
  const workspace = TestWorkspace.withNx({ ...SYSTEM, 'apps/twin/nx-manifests.yaml': 'chart: ../solo\n' });
  const { graph } = JSON.parse(workspace.nx('graph', '--print').output);
  const edges = Object.values<{ source: string; target: string }[]>(graph.dependencies).flat();
  expect(edges.map(({ source, target }) => `${source} -> ${target}`).sort()).toEqual([
    'api -> base',
    'platform -> base',
    'twin -> solo',
    'web -> platform',
  ]);
  expect([graph.nodes.solo.type, graph.nodes.twin.type]).toEqual(['lib', 'app']);
});

test.each([[[]], [['--batch=false']]])('broken projects fail by themselves %j', (flags) => {
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    'apps/api/Chart.yaml': 'apiVersion: v2\nname: [api\n',
    'apps/solo/templates/config.yaml': configMap('solo', 'required "no colour" .Values.colour'),
    'apps/solo/values-dev.yaml': 'colour: red\n',
    'libs/unused/Chart.yaml': chartYaml('unused', [], 'type: library\n'),
    'libs/unused/templates/_broken.tpl': '{{ if }}',
  });
  const run = workspace.nx('run-many', '-t', 'manifests', ...flags);
  expect(run).toMatchObject({
    status: 1,
    rendered: ['solo:manifests-dev', 'web:manifests-dev', 'web:manifests-prod'],
    failed: ['api:manifests-dev', 'api:manifests-prod', 'solo:manifests-prod'],
  });
  expect(run.output).toContain('apps/solo (prod): no colour');
  expect(run.output).toMatch(/apps\/api\/Chart.yaml:\d/);
  expect(run.output).toContain('libs/unused/templates/_broken.tpl:1');
});

test('faulty workspace settings stop Nx with their place', () => {
  const workspace = TestWorkspace.withNx({ ...SYSTEM, 'nx-manifests.yaml': 'enviroments: {}\n' });
  const { status, output } = workspace.nx('run-many', '-t', 'manifests');
  expect(status).toBe(1);
  expect(output).toContain('nx-manifests.yaml:1:1');
  expect(output).toContain("did you mean 'environments'?");
});

test('target names are options, and overrides that would make the cache stale are refused', () => {
  const plugins = [{ plugin: 'nx-manifests/plugin', options: { targetName: 'manifests-k8s' } }];
  const targets = {
    'manifests-k8s-dev': { inputs: ['{projectRoot}/values.yaml'] },
    'manifests-k8s-prod': { options: { values: 'extra.yaml' } },
  };
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    'nx.json': JSON.stringify({ plugins, analytics: false }),
    'extra.yaml': 'size: extra\n',
    'apps/solo/project.json': JSON.stringify({ name: 'solo', targets }),
  });
  const refused = workspace.nx('run', 'solo:manifests-k8s');
  expect(refused.failed).toEqual(['solo:manifests-k8s-dev', 'solo:manifests-k8s-prod']);
  expect(refused.output).toContain('add "inputs": ["...", "{workspaceRoot}/extra.yaml"] to the target');

  const advised = {
    'manifests-k8s-prod': { ...targets['manifests-k8s-prod'], inputs: ['...', '{workspaceRoot}/extra.yaml'] },
  };
  workspace.write({ 'apps/solo/project.json': JSON.stringify({ name: 'solo', targets: advised }) });
  expect(workspace.nx('run', 'solo:manifests-k8s').status).toBe(0);
  expect(workspace.read('dist/manifests/prod/solo/configmap-solo.yaml')).toContain('"extra"');
});

test("the package's bare name serves as the plugin's too", () => {
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    'nx.json': '{ "plugins": ["nx-manifests"], "analytics": false }',
  });
  workspace.write({ 'extra.yaml': 'size: extra' });
  expect(workspace.nx('run', 'web:manifests-dev', '-f', 'extra.yaml')).toMatchObject({
    status: 0,
    rendered: ['web:manifests-dev'],
  });
});
