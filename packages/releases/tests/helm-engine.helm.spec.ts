import type { Overrides } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  lines,
  writeLinks,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { delimiter, resolve } from 'node:path';
import { render, VALUES_TEMPLATE } from '../src/testing';

const { PATH = '', HELM } = process.env;

beforeEach(() => {
  if (!HELM) throw new Error('Set HELM to the path of a Helm binary.');
  const folder = writeWorkspace({});
  writeLinks(folder, { helm: resolve(HELM) });
  process.env['PATH'] = folder + delimiter + PATH;
});
afterEach(() => void (process.env['PATH'] = PATH));

const withHelm = (files: Files, overrides?: Overrides) =>
  render(
    { ...files, 'web/nx-manifests.yaml': `engine: helm\n${files['web/nx-manifests.yaml'] ?? ''}` },
    'web/prod',
    overrides,
  );

const workspace = {
  'nx-manifests.yaml':
    'environments:\n  dev:\n  prod: { namespace: shop, kubeVersion: 1.31.0, apiVersions: [a.io/v1] }',
  'base/Chart.yaml': chart('base', { type: 'library', annotations: { 'nx-manifests/inherit': 'true' } }),
  'base/values.yaml': 'probe: { httpGet: { path: / } }\nbig: 7304518\nword: "on"\ndb: { user: shared }',
  'base/values-prod.yaml': 'level: prod',
  'db/Chart.yaml': chart('db'),
  'db/values.yaml': '{ user: admin, port: 1 }',
  'db/templates/a.yaml': configMap('{{ .Chart.Name }}', 'port: "{{ .Values.port }}"'),
  'web/Chart.yaml': chart('web', {
    dependencies: [
      '../base',
      '../db',
      { name: 'db', alias: 'cache', version: '*', repository: 'file://../db' },
    ],
  }),
  'web/values.yaml': 'probe: { httpGet: null, exec: {} }\ndb: { user: null }',
  'web/values-prod.yaml': 'cache: { port: 2 }\nword: null',
  'web/values-dev.yaml': '',
  'web/templates/values.yaml': VALUES_TEMPLATE,
  'web/templates/context.yaml': configMap(
    'context',
    lines(
      'release: {{ .Release.Name }} {{ .Release.Namespace }} {{ .Capabilities.KubeVersion }} {{ .Capabilities.APIVersions.Has "a.io/v1" }}',
      'types: {{ typeOf .Values.big }} {{ typeOf .Values.count }}',
      'files: "{{ range $path, $_ := .Files.Glob "**" }}{{ $path }} {{ end }}"',
    ),
  ),
};

describe('engine: helm', () => {
  const hook = (name: string, event: string) =>
    `${configMap(name)}  annotations: { helm.sh/hook: ${event} }\n`;

  it.each<[string, Files, Overrides]>([
    ['libraries, inherited values and withheld files', {}, {}],
    [
      'overrides',
      { 'more.yaml': 'big: 1' },
      { valuesFiles: ['more.yaml'], set: ['count=3'], setString: ['level=1'], setFile: ['text=more.yaml'] },
    ],
    [
      'hooks and CRDs',
      {
        'web/templates/hooks.yaml': `${hook('install', 'pre-install')}---\n${hook('test', 'test')}`,
        'web/crds/a.yaml': `# note\n---\n${configMap('one')}---\n${configMap('two')}`,
      },
      {},
    ],
    [
      'layers',
      {
        'web/layers/a.yaml': '$patch: { kind: ConfigMap, name: db }\ndata: { level: "${{ values.level }}" }',
      },
      {},
    ],
    ['a .helmignore', { 'web/.helmignore': '*.txt', 'web/a.txt': '', 'web/b.conf': '' }, {}],
  ])('gives the same files as the built-in engine for %s', (_, files, overrides) => {
    const expected = render({ ...workspace, 'web/nx-manifests.yaml': '', ...files }, 'web/prod', overrides);
    expect(expected.error).toBeUndefined();
    const { error, files: actual } = withHelm({ ...workspace, ...files }, overrides);
    expect(error).toBeUndefined();
    expect(actual).toEqual(expected.files);
  });

  it("passes Helm's error on, without secrets", () => {
    const { error } = withHelm({
      ...workspace,
      'web/env/prod/secrets.yaml': 'key: swordfish',
      'web/templates/a.yaml': '{{ fail (print "bad " .Values.key) }}',
    });
    expect(error).toMatch(
      /^web \(prod\): Helm could not render the chart\n.*web\/templates\/a.yaml:1.*bad \*\*\*$/,
    );
  });

  it('says so where Helm is not installed', () => {
    process.env['PATH'] = writeWorkspace({});
    expect(withHelm(workspace).error).toBe('web (prod): helm is not on PATH');
  });
});

it('warns of text without effect in values, crds/ and the documents that are kept', () => {
  const head = (kind: string) => `apiVersion: v1\nkind: ${kind}\nmetadata:\n  name: a\n`;
  const { warnings } = withHelm({
    'nx-manifests.yaml': 'environments: { prod: {} }',
    'web/Chart.yaml': chart('web'),
    'web/values-prod.yaml': 'a: 1\na: 2',
    'web/crds/a.yaml': `${head('A')}...\nlost: 1\n`,
    'web/templates/b.yaml': `${head('B')}spec: 1\nspec: 2\n...\nlost: 1\n`,
    'web/templates/test.yaml': `${head('C')}  annotations: { helm.sh/hook: test }\n...\nlost: 1\n`,
  });
  expect(warnings).toEqual([
    expect.stringMatching(/twice.*\s+web.values-prod.yaml:2/),
    expect.stringMatching(/twice.*\s+web.templates.b.yaml:6/),
    expect.stringMatching(/ignored.*\s+web.crds.a.yaml:6/),
    expect.stringMatching(/ignored.*\s+web.templates.b.yaml:8/),
  ]);
});
