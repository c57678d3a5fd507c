import { chartAt, chartYaml, copyingTarget, inheritedLibrary, nxJson, tasks } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

describe('charts inside other projects', () => {
  const SHOP = 'apps/shop/chart/values.yaml';
  const SITE = 'packages/site/deploy/k8s/site/values.yaml';
  const OPS = 'ops/values.yaml';
  const workspace = TestWorkspace.withNx({
    'nx.json': nxJson({ plugins: [] }),
    'package.json': JSON.stringify({
      name: 'root',
      workspaces: ['packages/*'],
      nx: { targets: { pack: copyingTarget(OPS, 'root') } },
    }),
    'nx-manifests.yaml': 'environments: { dev: {}, prod: {} }\n',
    'apps/shop/project.json': JSON.stringify({
      name: 'shop',
      targets: { pack: copyingTarget(SHOP, 'shop') },
    }),
    'packages/site/package.json': JSON.stringify({
      name: '@acme/site',
      nx: { targets: { pack: copyingTarget(SITE, 'site') } },
    }),
    'libs/base/project.json': '{ "name": "base" }',
    'libs/base/Chart.yaml': inheritedLibrary('base'),
    ...chartAt('apps/shop/chart', 'shop', ['../../../libs/base']),
    ...chartAt('apps/shop/chart/extras/cron', 'cron'),
    ...chartAt('packages/site/deploy/k8s/site', 'site'),
    ...chartAt('ops', 'ops'),
  });
  const affectedBy = (file: string) =>
    JSON.parse(workspace.nx('show', 'projects', '--affected', `--files=${file}`, '--json').output).sort();

  test('their projects keep their files, so cached targets and nx affected follow them', () => {
    const inputs = () => JSON.parse(workspace.nx('show', 'target', 'inputs', 'shop:pack', '--json').output);
    const before = inputs();
    expect(before.files).toContain(SHOP);
    workspace.write({ 'nx.json': nxJson() });
    expect(inputs()).toEqual(before);

    expect(workspace.nx('run-many', '-t', 'pack').status).toBe(0);
    workspace.commit();
    workspace.write({ [SHOP]: 'size: a\n', [SITE]: 'size: b\n', [OPS]: 'size: c\n' });
    expect(workspace.nx('affected', '-t', 'pack', '--base=HEAD').status).toBe(0);
    expect(workspace.tree('dist')).toEqual({ shop: 'size: a\n', site: 'size: b\n', root: 'size: c\n' });
    expect(affectedBy(SHOP)).toEqual(['apps-shop-chart', 'shop']);
    expect(affectedBy('libs/base/values.yaml')).toEqual(['apps-shop-chart', 'base']);
  });

  test("a project's manifests runs the charts inside it, and run-many renders each once", () => {
    const inShop = tasks(['apps-shop-chart', 'cron'], ['dev', 'prod']);
    expect(workspace.nx('run', 'shop:manifests')).toMatchObject({ status: 0, rendered: inShop });
    expect(workspace.nx('run', 'apps-shop-chart:manifests')).toMatchObject({ status: 0, cached: inShop });
    expect(workspace.nx('run-many', '-t', 'manifests')).toMatchObject({
      status: 0,
      cached: inShop,
      rendered: tasks(['ops', 'site'], ['dev', 'prod']),
    });
  });

  test('flags and configurations reach them, and options that cannot are named', () => {
    const project = { name: '@acme/site', nx: { targets: { manifests: { options: { set: 'size=lost' } } } } };
    workspace.write({ dist: null, 'packages/site/package.json': JSON.stringify(project) });
    const run = workspace.nx('run', '@acme/site:manifests:prod', '--set', 'size=flag');
    expect(run.output).toContain('the options of @acme/site:manifests do not reach the charts');
    expect(workspace.shown()).toEqual({ 'prod/site': 'flag' });
  });

  test("{projectRoot} in targetDefaults is the chart's folder", () => {
    const targetDefaults = { 'manifests-dev': { options: { values: '{projectRoot}/extra.yaml' } } };
    workspace.write({ dist: null, 'nx.json': nxJson({ targetDefaults }), 'ops/extra.yaml': 'size: extra\n' });
    expect(workspace.nx('run', 'ops:manifests-dev').status).toBe(0);
    expect(workspace.shown()).toEqual({ 'dev/ops': 'extra' });
  });
});

test.each(['go.mod', 'service.ini'])(
  'a project that another plugin infers from %s keeps its files',
  (marker) => {
    const VALUES = 'services/pay/chart/values.yaml';
    const project = { name: 'payments', targets: { pack: copyingTarget(VALUES, 'pay') } };
    const workspace = TestWorkspace.withNx({
      'nx.json': nxJson({ plugins: ['./plugin.js', 'nx-manifests/plugin'] }),
      'plugin.js': `exports.createNodes = ['**/${marker}', (files) =>
      files.map((file) => [file, { projects: { 'services/pay': ${JSON.stringify(project)} } }])];`,
      [`services/pay/${marker}`]: '',
      ...chartAt('services/pay/chart', 'pay'),
      'libs/unused/Chart.yaml': chartYaml('unused', [], 'type: library\n'),
    });
    for (const size of ['one', 'two']) {
      workspace.commit();
      workspace.write({ [VALUES]: `size: ${size}\n` });
      // As in a fresh clone with a shared cache.
      for (const name of Object.keys(workspace.tree('.nx/workspace-data')))
        if (name.startsWith('nx-manifests-')) workspace.write({ [`.nx/workspace-data/${name}`]: null });
      expect(workspace.nx('run', 'payments:pack').status).toBe(0);
      expect(workspace.read('dist/pay')).toBe(`size: ${size}\n`);
    }
    expect(workspace.nx('run', 'payments:manifests').rendered).toEqual(['pay:manifests-default']);
  },
);
