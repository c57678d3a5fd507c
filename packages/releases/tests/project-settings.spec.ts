import { findWorkspaceRoot, Workspace } from '@nx-manifests/workspace';
import { chart, configMap, lines, writeWorkspace } from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { catalogOf } from '../src/catalog';
import { dataOf, render, VALUES_TEMPLATE } from '../src/testing';

const SETTINGS = 'web/nx-manifests.yaml';
const WEB = { 'web/Chart.yaml': chart('web'), 'web/templates/values.yaml': VALUES_TEMPLATE };

const pairsOf = (files) =>
  catalogOf(new Workspace(writeWorkspace(files))).releases.map(
    ({ name, environment }) => `${name}/${environment}`,
  );

it('orders listed files and set above the patterns, each level above the wider one', () => {
  const from = (first: number, value: string) =>
    `{${[...'abcdefg'.slice(first)].map((key) => `${key}: ${value}`).join(', ')}}`;
  const files = {
    ...WEB,
    'nx-manifests.yaml': `environments: {prod: {set: ${from(3, 'root')}}, eu: {extends: prod}}`,
    'web/values-prod.yaml': from(0, 'pattern'),
    'config/web.yaml': from(1, 'listed'),
    'config/eu.yaml': from(2, 'region'),
    [SETTINGS]: lines(
      "values: ['../config/{app}.yaml', {path: absent.yaml, optional: true}]",
      `set: ${from(4, 'project')}`,
      `environments: {prod: {set: ${from(5, 'prod')}}, eu: {values: ['{workspaceRoot}/config/{env}.yaml']}}`,
    ),
  };
  expect(Object.values(dataOf(files, 'web/eu', { set: ['g=flag'] })).join(' ')).toBe(
    'pattern listed region root project prod flag',
  );
});

it.each([
  ["v: '1.10'", 'string "1.10"'],
  ["v: 'a,b=c\\d'", 'string "a,b=c\\\\d"'],
  ["v: '{app}-{env} {{ x }}'", 'string "web-default {{ x }}"'],
  ["v: ''", 'string ""'],
  ["v: 'true'", 'string "true"'],
  ['v: 4', 'int64 4'],
  ['v: 9007199254740993', 'int64 9007199254740993'],
  ['v: 0.5', 'float64 0.5'],
  ['v: no', 'bool false'],
  ["v: [1, {a: 'x,{env}'}]", 'slice [1,{"a":"x,default"}]'],
  ['v: {a.b/c: 1, d: {e: ü}}, v.f: 2', 'map {"a.b/c":1,"d":{"e":"ü"},"f":2}'],
  ["'v[0].a\\.b': 1", 'slice [{"a.b":1}]'],
])('keeps the type in set: {%s}', (entries, expected) => {
  const template = configMap('v', 'v: {{ printf "%s %s" (kindOf .Values.v) (toJson .Values.v) | quote }}');
  const files = { ...WEB, 'web/templates/values.yaml': template, [SETTINGS]: `set: {${entries}}` };
  expect(dataOf(files)).toEqual({ v: expected });
});

it('warns of a number in set that loses its spelling', () => {
  expect(render({ ...WEB, [SETTINGS]: 'set: {tag: 1.10}' }).warnings.join()).toContain(
    '1.10 is read as the number 1.1',
  );
});

it.each([
  ['kustomize: k8s\nengine: helm', 2, "'engine' is for charts, and has no effect with 'kustomize'"],
  ['directory: k8s\nset: {a: 1}', 2, "'set' has no effect with 'directory'"],
  ['kustomize: k8s\ndirectory: k8s', 2, "'kustomize' and 'directory' cannot both be set"],
  ['chart: ../lib\nenvironments: {dev: {version: 1.0.0}}', 2, "'version' is for a chart from"],
  ['chart: ../lib\nvalues: [../../x.yaml]', 2, '../x.yaml is outside the repository'],
  ['chart: ../lib\nvalues: [x.yaml]', 2, 'there is no values file web/x.yaml'],
  ['chart: ../lib\nset: {a=b: 1}', 2, "'a=b' is not a key"],
  ['chart: ../lib\nset: {a: {env}}', 2, '{env} needs quotes'],
  ['directory: ../../k8s', 1, '../k8s is outside the repository'],
  ['directory: none/{env}', 1, 'there is no web/none/{env} for any environment'],
  ['chart: db.tgz', 1, 'there is no archive web/db.tgz'],
  ['chart: oci://example.com/db', 1, "the chart has no version for the environment 'default'"],
  ['chart: oci://example.com/db:latest', 1, "'latest' is not a version"],
  ['chart: https://example.com/db', 1, "an address in 'chart' must be"],
])('refuses %j', (settings, line, message) => {
  const { error } = render({
    'lib/Chart.yaml': chart('lib'),
    'web/k8s/a.yaml': configMap('a'),
    [SETTINGS]: settings,
  });
  expect(error).toContain(message);
  expect(error).toContain(`${SETTINGS}:${line}`);
});

it.each(['', 'environments: {dev: {}, qa: {}, prod: {}}'])(
  'gives a folder app the environments that have a folder: %j',
  (root) => {
    const files = {
      'nx-manifests.yaml': root,
      [SETTINGS]: 'directory: k8s/{env}',
      'web/k8s/README.md': '',
      'web/k8s/dev/a.yaml': configMap('a'),
      'web/k8s/prod/more/b.yaml': configMap('b'),
    };
    expect(pairsOf(files)).toEqual(['web/dev', 'web/prod']);
    expect(render(files, 'web/prod')).toEqual({
      files: { 'configmap-b.yaml': expect.any(String) },
      warnings: [],
    });
  },
);

it("applies layers and their values over the manifests in an app's own folder", () => {
  const files = {
    [SETTINGS]: 'directory: .\nset: {stage: live}',
    'web/values.yaml': 'size: small',
    'web/a.yaml': configMap('a', 'own: kept'),
    'web/layers/patch.yaml':
      '$patch: {kind: ConfigMap}\ndata:\n  added: ${{ values.size }}-${{ values.stage }}',
  };
  expect(dataOf(files)).toEqual({ own: 'kept', added: 'small-live' });
});

it('gives an environment with `apps: with-values` the apps that have a file of their own for it', () => {
  const files = {
    ...WEB,
    'nx-manifests.yaml': 'environments: {prod: {apps: with-values}, eu: {extends: prod}}',
    'env/prod/values.yaml': '',
    'web/values-prod.yml': '',
    'api/Chart.yaml': chart('api'),
    'api/values-eu.yaml': '',
    'db/Chart.yaml': chart('db'),
  };
  expect(pairsOf(files)).toEqual(['api/eu', 'web/prod', 'web/eu']);
});

it.each(['kustomize: .', 'directory: k8s', '{name: a, chart: {repository: x}}'])(
  "does not take %j for a workspace's settings",
  (settings) => {
    const root = writeWorkspace({
      'nx-manifests.yaml': 'environments:\n  dev:\n    set:\n      directory: /data',
      [SETTINGS]: settings,
    });
    expect(findWorkspaceRoot(join(root, 'web'))).toBe(root);
  },
);
