// Gives the same Applications and ApplicationSets to real Argo CD and to the reader, and compares what comes out.
import { unlessFaulty, type Resource } from '@nx-manifests/core';
import { parseYaml, toBytes } from '@nx-manifests/helm';
import { renderPlan } from '@nx-manifests/render';
import { toDataMap, Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeFiles, writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import { execFileSync } from 'node:child_process';
import { delimiter } from 'node:path';
import { expandApplicationSet } from '../src/argocd/application-set';
import { toJson } from '../src/argocd/helm';
import { Root } from '../src/declared/root';
import { planOf } from '../src/testing';
import { EDITS, FILES, helm, kustomize, LINKS, parameter, REFUSED, specOf, VALUES } from './argocd-cases';
import { settings } from './argocd-testing';
import { RealArgoCd } from './real-argocd';

const root = writeWorkspace({
  ...FILES,
  'hooks/Chart.yaml': chart('hooks'),
  'hooks/crds/c.yaml': configMap('crd'),
  ...Object.fromEntries(
    ['pre-install', 'test'].map((hook) => [
      `hooks/templates/${hook}.yaml`,
      `apiVersion: v1\nkind: Pod\nmetadata: { name: {{ .Release.Name }}-${hook}, annotations: { helm.sh/hook: ${hook} } }\n`,
    ]),
  ),
  ...Object.fromEntries(
    ['a.yaml', 'b.yml', 'c.YAML', 'sub/d.yaml'].map((name, index) => [
      `plain/${name}`,
      configMap(`c${index}`),
    ]),
  ),
  'teams/a/config.json': '{ "size": 12345678, "list": [1, { "b": true }] }',
  'teams/B_c/eu/config.json': '[{ "size": 1 }, { "size": 2 }]',
});
const repoURL = `file://${root}`;
const clusters = [
  { name: 'dev', server: 'https://127.0.0.1:1/dev', labels: { tier: 'test' }, annotations: { a: 'b' } },
  { name: 'Prod_EU', server: 'https://127.0.0.1:1/prod', labels: { tier: 'live' } },
];

const texts = [
  'x,y',
  'x\\,y',
  '{x,y}',
  '007',
  'null',
  '1.5',
  '$ARGOCD_APP_NAME/${ARGOCD_APP_NAMESPACE} $$a $b',
];
const SOURCES = [
  ...[...VALUES, ...EDITS].map(([sources]) => sources),
  ...[false, true].map((force) =>
    helm({ parameters: texts.map((text, at) => parameter(`p${at}`, text, force)) }),
  ),
  helm({
    fileParameters: [{ name: 'a', path: 'text.txt' }],
    parameters: [parameter('b', '1', true), parameter('a', '2'), parameter('b', '3')],
    values: '{ a: 4, c: 4 }',
    valueFiles: ['/env/**/*.yaml', 'none.yaml'],
    ignoreMissingValueFiles: true,
  }),
  helm({
    values: 'a: 1',
    valuesObject: { big: 12345678, fraction: 1.5, text: '010', word: 'yes', none: null },
  }),
  [helm({ valueFiles: ['$values/env/z.yaml', '$values/env/*.yaml'] }), { ref: 'values' }],
  helm({ releaseName: 'other' }, 'hooks'),
  helm({ skipCrds: true, skipTests: true }, 'hooks'),
  { path: 'both' },
  ...[{}, { recurse: true }, { recurse: true, include: '*.yaml', exclude: '{a,b}.*' }].map((directory) => ({
    path: 'plain',
    directory,
  })),
  kustomize({
    namePrefix: 'a-',
    nameSuffix: '-z',
    namespace: 'other',
    commonLabels: { a: '$ARGOCD_APP_NAME' },
  }),
  kustomize({ images: ['nginx=*:3', 'redis=host:5000/cache@sha256:00'] }, 'overlay'),
  kustomize({
    patches: [{ target: { name: 'd' }, patch: '- { op: add, path: /spec/paused, value: true }' }],
  }),
];
const applications = [...SOURCES, ...REFUSED.map(([sources]) => sources)].map((sources, index) => ({
  apiVersion: 'argoproj.io/v1alpha1',
  kind: 'Application',
  metadata: { name: `app-${index}` },
  spec: { destination: { namespace: 'shop' }, ...specOf(sources, repoURL) },
}));

const argo = new RealArgoCd(writeWorkspace({}));
let workspace: Workspace;

beforeAll(async () => {
  process.env.PATH = [process.env.PROGRAMS, process.env.PATH].join(delimiter);
  const environments = Object.fromEntries(clusters.map((cluster, index) => [`e${index}`, { cluster }]));
  writeLinks(root, LINKS);
  writeFiles(root, {
    ...settings({ repository: repoURL }, { environments }),
    'argo/all.yaml': applications.map((each) => `${toJson(each)}\n`).join('---\n'),
  });
  for (const command of [
    'init',
    'add .',
    '-c user.name=a -c user.email=a@example.com commit --no-gpg-sign -m a',
  ])
    execFileSync('git', command.split(' '), { cwd: root, stdio: 'pipe' });
  workspace = new Workspace(root);
  await argo.start(clusters);
});
afterAll(() => argo.stop());

const plain = (data) => JSON.parse(toJson(data));
const byName = (list) => Object.fromEntries(list.map((each) => [each.metadata.name, each]));

describe('an Application', () => {
  it.each(applications.slice(0, SOURCES.length))('renders $spec', async (application) => {
    const { resources } = renderPlan(workspace, planOf(workspace, application.metadata.name));
    const ours = resources.map((resource) => plain(resource.data()));
    expect(byName(ours)).toEqual(byName(await argo.manifestsOf(application)));
  });

  it.each(applications.slice(SOURCES.length))('is refused with $spec', async (application) => {
    await expect(argo.manifestsOf(application)).rejects.toThrow();
  });
});

describe('an ApplicationSet', () => {
  const list = (...elements) => ({ list: { elements } });
  const git = (fields) => ({ git: { repoURL, revision: 'HEAD', ...fields } });
  const matrix = (...generators) => ({ matrix: { generators } });
  const two = list({ key: 'a', values: { v: '1' } }, { key: 'b' });
  const folders = git({ directories: [{ path: 'teams/*' }], pathParamPrefix: 'p' });
  const template = (name, text) => ({
    metadata: { name, annotations: { text } },
    spec: { project: 'default', source: { repoURL, helm: { valueFiles: ['a'], valuesObject: { a: 1 } } } },
  });
  const go = (generator, more = {}) => ({
    goTemplate: true,
    generators: [generator],
    template: template('{{ toJson . | sha1sum }}', '{{ toJson . }}'),
    ...more,
  });
  const names =
    '{{key}} {{ values.v }} {{path[1]}} {{path.filename}} {{list.1.b}} {{size}} {{metadata.labels.tier}}';
  const fast = (generator, name) => ({ generators: [generator], template: template(name, names) });

  function ours(spec): object[] | undefined {
    const data = toDataMap(parseYaml(toBytes(JSON.stringify({ spec }))));
    const resource = { name: 'set', namespace: 'argocd', source: 'set.yaml', data: () => data } as Resource;
    const owner = new Root(workspace, workspace.settings.releases[0], 'argo');
    return unlessFaulty(() => expandApplicationSet(owner, resource).applications.map(plain));
  }
  const essentials = (all) => byName(all.map(({ metadata, spec }) => ({ metadata, source: spec.source })));

  it.each([
    go(two),
    fast(two, '{{key}}'),
    go(folders),
    go(
      git({
        directories: [{ path: 'teams/*' }, { path: 'teams/a', exclude: true }],
        values: { v: '{{.path.path}}' },
      }),
    ),
    go(git({ files: [{ path: 'teams/*/config.json' }] })),
    fast(git({ files: [{ path: 'teams/a/*.json' }] }), '{{path.basename}}'),
    go({ clusters: { values: { v: '{{ .name }}' } } }),
    fast({ clusters: { selector: { matchLabels: { tier: 'live' } } } }, '{{nameNormalized}}'),
    go({ ...two, selector: { matchExpressions: [{ key: 'values.v', operator: 'NotIn', values: ['1'] }] } }),
    go(matrix(two, folders)),
    go(matrix(list({ team: 'a' }), matrix(two, git({ files: [{ path: 'teams/{{.team}}/*' }] })))),
    go({
      merge: { mergeKeys: ['key'], generators: [two, list({ key: 'a', values: { w: '2' } }, { key: 'c' })] },
    }),
    go({ list: { ...two.list, template: { metadata: { labels: { own: 'x' } }, spec: {} } } }),
    go(two, {
      template: template('{{ .key }}', '{{ slugify 9 "Feature/a_long-name" }} {{ .none }} {{ toYaml . }}'),
    }),
    go(two, {
      templatePatch: 'spec: { source: { helm: { valueFiles: [{{ .key }}], valuesObject: { b: 2 } } } }',
    }),
  ])('makes the Applications of case %#', async (spec) => {
    const real = await argo.applicationsOf({ metadata: { name: 'set' }, spec });
    expect(real).not.toEqual([]);
    expect(essentials(ours(spec))).toEqual(essentials(real));
  });

  it.each([
    go({ clusters: { selector: { matchLabels: { tier: '{{tier}}' } } } }),
    go(two, { templatePatch: 'metadata: { labels: { a: true } }' }),
    go(two, { goTemplateOptions: ['missingkey=error'], template: template('{{ .key }}', '{{ .none }}') }),
    fast(matrix(two, list({ key: 'c' })), '{{key}}'),
  ])('is refused in case %#', async (spec) => {
    await expect(argo.applicationsOf({ metadata: { name: 'set' }, spec })).rejects.toThrow();
    expect(ours(spec)).toBeUndefined();
  });
});
