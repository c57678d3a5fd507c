import { Workspace, type Overrides } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace } from '@nx-manifests/workspace/testing';
import { explain } from './explain';

const link = (name: string, fields: object = {}) => ({
  name,
  version: '*',
  repository: `file://../${name}`,
  ...fields,
});
const workspace = new Workspace(
  writeWorkspace({
    'base/Chart.yaml': chart('base', { type: 'library', annotations: { 'nx-manifests/inherit': 'true' } }),
    'base/values.yaml': 'memory: 128Mi\nprobe:\n  http: /up\nback: { a: 1 }\n',
    'base/values-prod.yaml': 'memory: 256Mi\n',
    'db/Chart.yaml': chart('db'),
    'db/values.yaml': 'port: 1\nglobal:\n  region: own\nexports:\n  data: { given: db }\n',
    'web/Chart.yaml': chart('web', {
      dependencies: [
        link('base'),
        link('db', { alias: 'store', 'import-values': ['data'] }),
        link('db', { alias: 'off2', condition: 'use' }),
      ],
    }),
    'web/values.yaml': [
      'memory: 512Mi',
      'use: false',
      'global: { region: eu }',
      'store:',
      '  port: 2',
      'labels: { a.b/c: x }',
      'hosts:',
      '  - { name: one, port: 80 }',
      '  - { name: two, port: 81 }',
      'off2: { port: 7 }',
      'pin: none',
    ].join('\n'),
    'web/values-prod.yaml': 'memory: 1Gi\nprobe: null\nback: null\n---\nstore:\n  global: { region: us }\n',
    'web/env/prod/secrets.yaml': 'pin: 7\nstore: { password: hunter22 }\n',
    'web/templates/c.yaml': configMap('a:b', 'size: small\ngone: x\nx.y: z\npin: "{{ .Values.pin }}"'),
    'web/layers/patch.yaml': '$patch: { kind: ConfigMap }\ndata:\n  size: big\n  gone: null\n',
    'shared/Chart.yaml': chart('shared'),
    'shared/values.yaml': 'tag: a\n',
    'thin/nx-manifests.yaml': 'chart: ../shared\n',
    'thin/values.yaml': 'tag: b\n',
    'extra.yaml': 'memory: 2Gi\nhosts: []\nback: { b: 2 }\n',
  }),
);

function explained(path: string, overrides: Overrides = {}, app = 'web'): string[] {
  const { value, steps } = explain(workspace, { app, path, overrides });
  const lines = steps.map(({ action, source, line, value, note }) =>
    [action, line ? `${source}:${line}` : source, value?.join('|'), note].filter(Boolean).join(' '),
  );
  return [value?.join('|') ?? 'absent', ...lines].map((line) => line.replace(/["']\*\*\*["']/g, '***'));
}

const extra = { valuesFiles: ['extra.yaml'] };

test.each<[string, Overrides, string[]]>([
  [
    'memory',
    { ...extra, setString: ['memory=4Gi'], set: ['memory=3Gi', 'other=1'] },
    [
      '4Gi',
      'set base/values.yaml:1 128Mi',
      'overrode base/values-prod.yaml:1 256Mi',
      'overrode web/values.yaml:1 512Mi',
      'overrode web/values-prod.yaml:1 1Gi',
      'overrode extra.yaml:1 2Gi',
      'overrode --set 3Gi',
      'overrode --set-string 4Gi',
    ],
  ],
  [
    'probe.http',
    {},
    ['absent', 'set base/values.yaml:3 /up', 'deleted web/values-prod.yaml:2 by writing probe'],
  ],
  [
    'back.a',
    extra,
    [
      '1',
      'set base/values.yaml:4 1',
      'deleted web/values-prod.yaml:3 by writing back',
      'restored extra.yaml:3 1 by writing back',
    ],
  ],
  ['store.port', {}, ['2', 'set db/values.yaml:1 1', 'overrode web/values.yaml:5 2']],
  ['off2.port', {}, ['7', 'set web/values.yaml:10 7']],
  [
    'store.global.region',
    {},
    [
      'eu',
      'set db/values.yaml:3 own',
      'overrode web/values-prod.yaml:6 us',
      'overrode web/values.yaml:3 eu global: global.region',
    ],
  ],
  [
    'given',
    { set: ['store.exports.data.given=unused'] },
    ['db', 'set db/values.yaml:5 db import-values: exports.data.given'],
  ],
  ...['labels.a.b/c', 'labels["a.b/c"]', 'labels."a.b/c"', 'labels.a\\.b/c'].map(
    (path): [string, Overrides, string[]] => [path, {}, ['x', 'set web/values.yaml:6 x']],
  ),
  ['hosts[1].port', {}, ['81', 'set web/values.yaml:9 81']],
  ['hosts[two].port', extra, ['absent', 'set web/values.yaml:9 81', 'deleted extra.yaml:2 by writing hosts']],
  [
    'hosts[0].port',
    { set: ['hosts[0].name=x'] },
    ['absent', 'set web/values.yaml:8 80', 'deleted --set by writing hosts[0]'],
  ],
  ['pin', {}, ['***', 'set web/values.yaml:11 none', 'overrode web/env/prod/secrets.yaml:1 ***']],
  [
    'ConfigMap/a:b:data.size',
    {},
    ['big', 'set web/templates/c.yaml template', 'overrode web/layers/patch.yaml:3 patch'],
  ],
  [
    'configmap/default/a:b:data.gone',
    {},
    ['absent', 'set web/templates/c.yaml template', 'deleted web/layers/patch.yaml:4 patch'],
  ],
  ['ConfigMap/a:b:data.x.y', {}, ['z', 'set web/templates/c.yaml template']],
  ['ConfigMap/a:b:data.pin', {}, ['***', 'set web/templates/c.yaml template']],
])('%s', (path, overrides, expected) => {
  expect(explained(path, overrides)).toEqual(expected);
});

test("a chartless app's values lie over its chart's", () => {
  expect(explained('tag', {}, 'thin')).toEqual([
    'b',
    'set shared/values.yaml:1 a',
    'overrode thin/values.yaml:1 b',
  ]);
});

test('all values, with secrets masked', () => {
  const lines = explained('')[0]?.split('|');
  expect(lines).toEqual(expect.arrayContaining(['memory: 1Gi', 'pin: ***', '  password: ***']));
});

test.each([
  ['store.prot', "did you mean 'store.port'?"],
  ['stor.port', "did you mean 'store.port'?"],
  ['hosts[5]', "'hosts' has: one, two"],
  ['memory.x', "'memory' is neither a map nor a list"],
  ['ConfigMap/a:b:data.sise', "did you mean 'data.size'?"],
  ['Secret/x', 'known resources: ConfigMap/a:b'],
  ['a[', expect.stringContaining('paths look like')],
])('the unknown path %s', (path, note) => {
  expect(() => explained(path)).toThrow(
    expect.objectContaining({
      diagnostic: expect.objectContaining({ notes: expect.arrayContaining([note]) }),
    }),
  );
});
