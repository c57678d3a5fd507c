import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { generate, plainApp, read, renderAll, workspaceWith, write } from '../testing';
import { appGenerator, type AppOptions } from './generator';

describe.each(['templates', 'layers', 'chartless'] as const)('an app in the style %s', (style) => {
  const root = workspaceWith();
  beforeAll(() => generate(root, appGenerator, { directory: 'apps/shop', style }));

  it('renders at once, secure by default', () => {
    const files = renderAll(root);
    expect(Object.keys(files).sort()).toEqual(
      ['deployment', 'service', 'serviceaccount'].map((kind) => `default/shop/${kind}-shop.yaml`),
    );
    expect(parse(files['default/shop/deployment-shop.yaml']!).spec.template.spec).toMatchObject({
      securityContext: { runAsNonRoot: true },
      containers: [
        {
          securityContext: { allowPrivilegeEscalation: false },
          readinessProbe: { httpGet: { port: 'http' } },
          livenessProbe: { httpGet: { port: 'http' } },
          resources: { requests: { cpu: '50m', memory: '64Mi' } },
        },
      ],
    });
  });

  it('adds the resources that its comments offer', () => {
    const values = read(root, 'apps/shop/values.yaml');
    write(root, { 'apps/shop/values.yaml': values.replace(/^# (?=\w+: \{)/gm, '') });
    expect(Object.keys(renderAll(root))).toHaveLength(6);
  });

  it('points editors at a schema that the package has', () => {
    const [, path] = /\$schema=(.*)/.exec(read(root, 'apps/shop/values.yaml'))!;
    expect(existsSync(join(process.cwd(), 'apps/shop', path!))).toBe(true);
  });
});

it('adds the shared charts once, and finds them after a move and an edit', () => {
  const root = workspaceWith();
  generate(root, appGenerator, { directory: 'apps/a', style: 'chartless' });
  generate(root, appGenerator, { directory: 'apps/b', style: 'chartless' });
  renameSync(join(root, 'libs'), join(root, 'shared'));
  write(root, { 'shared/common/templates/_data.tpl': 'edited' });
  generate(root, appGenerator, { directory: 'deep/er/c' });

  expect(readdirSync(join(root, 'shared')).sort()).toEqual(['common', 'generic-app']);
  expect(existsSync(join(root, 'libs'))).toBe(false);
  expect(read(root, 'shared/common/templates/_data.tpl')).toBe('edited');
  expect(read(root, 'deep/er/c/Chart.yaml')).toContain('file://../../../shared/common');
});

it("leaves a libs/common of the user's alone", () => {
  const root = workspaceWith({ 'libs/common/index.ts': '' });
  generate(root, appGenerator, { directory: 'apps/shop' });
  expect(readdirSync(join(root, 'libs/common'))).toEqual(['index.ts']);
  expect(Object.keys(renderAll(root))).toHaveLength(3);
});

it('keeps a name that YAML would read as a boolean', () => {
  const root = workspaceWith();
  generate(root, appGenerator, { directory: 'apps/shop', name: 'no' });
  expect(renderAll(root)).toHaveProperty(['default/no/service-no.yaml']);
});

it('uses a chosen chart', () => {
  const root = workspaceWith({ ...plainApp('base'), 'apps/base/nx-manifests.yaml': 'render: false' });
  generate(root, appGenerator, { directory: 'apps/shop', chart: 'base' });
  expect(Object.keys(renderAll(root))).toEqual(['default/shop/configmap-map.yaml']);
});

it.each<[AppOptions, string]>([
  [{ directory: 'apps/web' }, 'cannot create a project in apps/web: there is one already'],
  [{ directory: 'other/web' }, "the name 'web' is taken by apps/web"],
  [{ directory: 'apps/notes' }, 'will not overwrite apps/notes/values.yaml'],
  [{ directory: 'apps/notes/values.yaml/a' }, 'apps/notes/values.yaml is a file'],
  [{ directory: '../shop' }, 'it must be a folder inside the workspace'],
  [{ directory: 'dist/manifests/shop' }, 'it overlaps the output folder dist/manifests'],
  [{ directory: 'apps/web/charts/shop' }, 'apps/web/charts is part of a chart'],
  [{ directory: 'old/shop' }, 'nx-manifests.yaml excludes it'],
  [{ directory: 'apps/My_Shop' }, "'My_Shop' cannot name a project"],
  [{ directory: 'apps/shop', library: 'none' }, "--library: the workspace has no chart 'none'"],
  [{ directory: 'apps/shop', chart: 'web' }, "--chart: 'web' is an app, and would no longer be rendered"],
  [{ directory: 'apps/shop', style: 'layers', chart: 'web' }, '--chart is for --style=chartless'],
  [{ directory: 'apps/shop', style: 'chartless', name: 'other' }, 'it takes no --name'],
])('refuses %j', (options, message) => {
  const root = workspaceWith({
    ...plainApp('web'),
    'apps/notes/values.yaml': '',
    'nx-manifests.yaml': 'exclude: [old]',
  });
  expect(() => generate(root, appGenerator, options)).toThrow(message);
});

describe('an app with a remote chart', () => {
  const repository = 'https://charts.example.com';

  it.each([
    [
      { repository, chartVersion: '1.10' },
      { repository, name: 'edge', version: '1.10' },
    ],
    [
      { repository, chart: 'proxy', chartVersion: '^4' },
      { repository, name: 'proxy', version: '^4' },
    ],
    [{ chart: 'oci://example.com/team/proxy:1.2.3' }, 'oci://example.com/team/proxy:1.2.3'],
  ])('is added by %j, without a library', async (options, chart) => {
    const root = workspaceWith();
    await generate(root, appGenerator, { directory: 'apps/edge', ...options });
    expect(parse(read(root, 'apps/edge/nx-manifests.yaml'))).toEqual({ chart });
    expect(existsSync(join(root, 'libs'))).toBe(false);
  });

  it.each([
    [{ repository }, '--repository needs --chartVersion'],
    [{ repository, chartVersion: 'latest' }, "'latest' is not a version"],
    [{ chart: 'oci://example.com/proxy' }, '--chart needs a version'],
    [{ chartVersion: '1.0.0' }, '--chartVersion needs --repository'],
  ])('is refused with %j', async (options, message) => {
    const run = async () => generate(workspaceWith(), appGenerator, { directory: 'apps/edge', ...options });
    await expect(run()).rejects.toThrow(message);
  });
});

describe('--project', () => {
  const shop = { 'apps/store/project.json': '{ "name": "@acme/shop" }' };

  it.each(['templates', 'layers', 'chartless'] as const)(
    "adds a chart in the style %s, with the project's name",
    (style) => {
      const root = workspaceWith(shop);
      generate(root, appGenerator, { project: '@acme/shop', style });
      expect(existsSync(join(root, 'apps/store/chart/values.yaml'))).toBe(true);
      expect(Object.keys(renderAll(root))).toContain('default/shop/deployment-shop.yaml');
    },
  );

  it.each<[AppOptions, RegExp]>([
    [{ project: '@acme/shpo' }, /no project '@acme\/shpo'\n {2}did you mean '@acme\/shop'/],
    [{ project: '@acme/shop', directory: 'charts/shop' }, /not inside the project/],
    [{}, /give the folder/],
  ])('refuses %j', (options, expected) => {
    expect(() => generate(workspaceWith(shop), appGenerator, options)).toThrow(expected);
  });
});
