import { chart, configMap, lines, type Files } from '@nx-manifests/workspace/testing';
import { dataOf, render, VALUES_TEMPLATE } from '../src/testing';

const annotations = { 'nx-manifests/inherit': 'true' };
const inherited = (name: string, ...dependencies: string[]) =>
  chart(name, { type: 'library', annotations, dependencies });
const app = (...dependencies: string[]) => ({
  'web/Chart.yaml': chart('web', { dependencies }),
  'web/templates/a.yaml': VALUES_TEMPLATE,
});

/** The nth file sets its own key and those of all later ones, so each key tells which file came last. */
function ladder(paths: readonly string[]) {
  const files = paths.map((path, rank) => [
    path,
    paths.map((_, key) => (key < rank ? '' : `k${key}: ${path}\n`)).join(''),
  ]);
  return {
    files: Object.fromEntries(files) as Files,
    winners: Object.fromEntries(paths.map((path, key) => [`k${key}`, path])),
  };
}

describe('the order of values', () => {
  it('runs from inherited libraries to --set', () => {
    const { files, winners } = ladder([
      'base/values.yaml',
      'base/values-prod.yaml',
      'base/env/eu/values.yaml',
      'platform/values.yml',
      'service/values.yaml',
      'service/values.prod.yaml',
      'web/values.yaml',
      'env/prod/values.yaml',
      'web/values-prod.yaml',
      'web/values.prod.yml',
      'web/env/prod/values.yaml',
      'web/env/prod/secrets.yaml',
      'env/eu/values.yaml',
      'web/values-eu.yaml',
      'first.yaml',
      'second.yaml',
    ]);
    const workspace = {
      ...files,
      'nx-manifests.yaml': 'environments: { prod: {}, eu: { extends: prod } }',
      'base/Chart.yaml': inherited('base'),
      'platform/Chart.yaml': inherited('platform', '../base'),
      'service/Chart.yaml': chart('service', { dependencies: ['../platform'] }),
      'service/templates/a.yaml': VALUES_TEMPLATE,
      'web/nx-manifests.yaml': 'chart: ../service',
    };
    const overrides = { valuesFiles: ['first.yaml', 'second.yaml'], set: ['k15=flag'] };
    expect(dataOf(workspace, 'web/eu', overrides)).toMatchObject({ ...winners, k15: 'flag' });
  });

  it('follows the patterns given, and a file for all environments keeps its rank', () => {
    const { files, winners } = ladder([
      'common.yaml',
      'deploy/prod/web.yaml',
      'deploy/eu/web.yaml',
      'web/local.yaml',
    ]);
    const settings = lines(
      'environments: { prod: {}, eu: { extends: prod } }',
      'values: [../common.yaml, "{workspaceRoot}/deploy/{env}/{app}.yaml", local.yaml]',
    );
    const workspace = {
      ...app(),
      ...files,
      'nx-manifests.yaml': settings,
      'web/values-eu.yaml': 'unread: true',
    };
    expect(dataOf(workspace, 'web/eu')).toEqual(winners);
  });

  it('applies a shared ancestor once, before its children', () => {
    const workspace = {
      ...app('../left', '../right'),
      'base/Chart.yaml': inherited('base'),
      'base/values.yaml': '{ a: base, b: base, c: base }',
      'left/Chart.yaml': inherited('left', '../base'),
      'left/values.yaml': '{ b: left, c: left }',
      'right/Chart.yaml': inherited('right', '../base'),
      'right/values.yaml': '{ c: right }',
    };
    expect(dataOf(workspace)).toMatchObject({ a: 'base', b: 'left', c: 'right' });
  });

  it("keeps a library's values under its key unless it is inherited", () => {
    const workspace = {
      ...app('../lib'),
      'web/values-prod.yaml': '',
      'lib/Chart.yaml': chart('lib', { type: 'library' }),
      'lib/values.yaml': '{ a: 1, b: 1 }',
      'lib/values-prod.yaml': '{ b: 2 }',
    };
    expect(dataOf(workspace)).toEqual({ lib: { a: 1, b: 2, global: {} } });
  });

  it('is not guessed between two spellings of a file', () => {
    expect(render({ ...app(), 'web/values-dev.yaml': '', 'web/values-dev.yml': '' }).error).toBe(
      lines(
        'web (dev): both web/values-dev.yaml and web/values-dev.yml exist, and neither comes first',
        '  keep one of them',
      ),
    );
  });
});

describe('merging', () => {
  const base = {
    ...app('../lib'),
    'nx-manifests.yaml': 'environments: { dev: , prod: }',
    'lib/Chart.yaml': inherited('lib'),
  };

  it.each([
    ['dev', '512Mi'],
    ['prod', '1Gi'],
  ])('gives %s %s of memory', (environment, memory) => {
    const workspace = {
      ...base,
      'lib/values.yaml': 'limits: { memory: 128Mi, cpu: 1 }',
      'web/values.yaml': 'limits: { memory: 512Mi }',
      'web/values-prod.yaml': 'limits: { memory: 1Gi }',
    };
    expect(dataOf(workspace, `web/${environment}`)['limits']).toEqual({ memory, cpu: 1 });
  });

  describe.each([
    ['lib/values.yaml', 'lib/values-prod.yaml'],
    ['lib/values.yaml', 'web/values.yaml'],
    ['lib/values.yaml', 'web/values-prod.yaml'],
    ['web/values.yaml', 'web/values-prod.yaml'],
  ])('%s under %s', (lower, higher) => {
    const merged = (below: string, above: string) =>
      dataOf({ ...base, [lower]: below, [higher]: above }, 'web/prod')['it'];

    it('lets null take a probe away', () => {
      expect(
        merged('it: { httpGet: { path: / } }', 'it: { httpGet: null, exec: { command: [ok] } }'),
      ).toEqual({ exec: { command: ['ok'] } });
    });

    it('keeps false, 0 and the empty string, and replaces lists', () => {
      expect(merged('it: { a: true, b: 1, c: x, d: [1] }', 'it: { a: false, b: 0, c: "", d: [2] }')).toEqual({
        a: false,
        b: 0,
        c: '',
        d: [2],
      });
    });
  });

  it("lets an app's null delete a subchart's default that an inherited library also sets", () => {
    const workspace = {
      ...base,
      ...app('../lib', '../db'),
      'db/Chart.yaml': chart('db'),
      'db/values.yaml': '{ user: admin, port: 1 }',
      'lib/values.yaml': 'db: { user: shared }',
      'web/values.yaml': 'db: { user: null }',
    };
    expect(dataOf(workspace)['db']).toEqual({ port: 1, global: {} });
  });
});

describe('scalars', () => {
  const scalars = 'mode: 0644\nenabled: no\nword: "on"\n';
  // A custom kind, since a layer's scalars become text in a ConfigMap.
  const widget = (data?: string) =>
    configMap('a', data).replace('ConfigMap', 'Widget').replace('v1', 'example.com/v1');

  it.each<[string, Files]>([
    [
      'values',
      {
        'web/values.yaml': scalars,
        'web/templates/a.yaml': widget('{{- toYaml .Values | nindent 2 }}'),
      },
    ],
    ['layers', { 'web/layers/a.yaml': widget(scalars) }],
    [
      'values that a layer reads',
      {
        'web/values.yaml': scalars,
        'web/layers/a.yaml': `${widget()}data: \${{ values }}`,
      },
    ],
    [
      'a patched template',
      {
        'web/templates/a.yaml': widget('mode: 0644\nword: "on"'),
        'web/layers/p.yaml': '$patch: { kind: Widget }\ndata: { enabled: no }',
      },
    ],
  ])('are read as YAML 1.1 in %s', (_, files) => {
    const text = render({ 'web/Chart.yaml': chart('web'), ...files }).files['widget-a.yaml'] ?? '';
    expect(text.split('data:\n  ').at(-1)?.trim().split('\n  ').sort()).toEqual([
      'enabled: false',
      'mode: 420',
      'word: "on"',
    ]);
  });

  it.each(['web/values.yaml', 'web/values-dev.yaml', 'lib/values.yaml', 'lib/values-dev.yaml'])(
    'print as in Helm, with a warning at their line in %s',
    (file) => {
      const { files, warnings } = render({
        'nx-manifests.yaml': 'environments: { dev: }',
        'lib/Chart.yaml': inherited('lib'),
        'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
        'web/templates/a.yaml': configMap('a', 'image: web:{{ .Values.tag }}'),
        [file]: '\ntag: 7304518',
      });
      expect(files).toEqual({ 'configmap-a.yaml': configMap('a', 'image: web:7.304518e+06') });
      expect(warnings).toEqual([expect.stringContaining(`quote it to keep it as typed\n  ${file}:2\n`)]);
    },
  );
});
