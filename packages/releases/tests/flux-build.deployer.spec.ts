import { writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';
import { render } from '../src/testing';
import { config, kustomization, repository, resource } from './flux-testing';

const PROGRAMS = process.env['PROGRAMS']!;

const pod = (name: string, ...images: string[]) =>
  resource('v1', 'Pod', name, {
    spec: {
      containers: images.map((image, index) => ({
        name: `c${index}`,
        image,
        envFrom: [{ configMapRef: { name: 'made' } }],
      })),
    },
  });
const component = (fields: string) =>
  `{ apiVersion: kustomize.config.k8s.io/v1alpha1, kind: Component, ${fields} }`;
const variables = (substitute: object) => ({ postBuild: { substitute } });
const OPT_OUT = { 'kustomize.toolkit.fluxcd.io/substitute': 'disabled' };

const CASES: [string, object, Files][] = [
  [
    'a folder with no kustomization',
    {},
    {
      'apps/a.yaml': config('a') + '---\n# nothing\n' + config('a2'),
      'apps/.hidden/b.yml': config('b'),
      'apps/c.json': '{ "apiVersion": "v1", "kind": "ConfigMap", "metadata": { "name": "c" } }',
      'apps/D.YAML': config('d'),
      'apps/empty.yaml': '',
      'apps/stray.yaml': resource('kustomize.config.k8s.io/v1beta1', 'Kustomization', 'stray', {}),
      'apps/list.yaml':
        '{ apiVersion: v1, kind: List, items: [{ apiVersion: v1, kind: Pod, metadata: { name: l } }] }',
      'apps/own/Kustomization': '{ namePrefix: own-, resources: [e.yaml] }',
      'apps/own/e.yaml': config('e'),
      'apps/own/unlisted.yaml': config('f'),
    },
  ],
  ['a folder with no manifests', {}, { 'apps/README.md': '' }],
  ['an empty kustomization', {}, { 'apps/kustomization.yaml': '# nothing yet\n' }],
  [
    'a kustomization with no resources',
    {},
    { 'apps/kustomization.yaml': 'kind: Kustomization\nresources: []' },
  ],
  [
    'a kustomization that only generates',
    {},
    { 'apps/kustomization.yaml': 'configMapGenerator: [{ name: made, literals: [a=b] }]' },
  ],
  [
    'a kustomization that has only components',
    { components: ['../extra'] },
    {
      'apps/kustomization.yaml': 'namespace: shop',
      'extra/kustomization.yaml': component('resources: [a.yaml]'),
      'extra/a.yaml': config('a'),
    },
  ],
  [
    'a kustomization that has only bases',
    {},
    {
      'apps/kustomization.yaml': 'bases: [../base]',
      'base/kustomization.yaml': 'resources: [a.yaml]',
      'base/a.yaml': config('a'),
    },
  ],
  [
    'a kustomization with an unknown field, and numbers for text',
    {},
    {
      'apps/kustomization.yaml': `
        resources: [a.yaml]
        interval: 5m
        nameSuffix: 2
        images: [{ name: web, newTag: 1.25, pullPolicy: Always }, { name: db, newTag: 16 }]
        commonAnnotations: { scrape: true, port: 9090 }
        labels: [{ pairs: { tier: 1 } }]`,
      'apps/a.yaml': pod('a', 'web', 'db'),
    },
  ],
  [
    "a namespace, prefix and suffix over the kustomization's own",
    { targetNamespace: 'shop', namePrefix: 'a-', nameSuffix: '-z' },
    {
      'apps/kustomization.yaml': `{ namespace: own, namePrefix: own-, resources: [a.yaml], configMapGenerator: [{ name: made, files: [../outside.txt] }] }`,
      'outside.txt': 'text',
      'apps/a.yaml':
        pod('a', 'web') +
        resource('v1', 'Namespace', 'old', {}, { namespace: undefined }) +
        resource('rbac.authorization.k8s.io/v1', 'ClusterRole', 'role', {}, { namespace: undefined }),
    },
  ],
  [
    'patches and components',
    {
      components: ['../extra', '../absent'],
      ignoreMissingComponents: true,
      patches: [
        { patch: '- { op: add, path: /data/last, value: flux }', target: { kind: 'ConfigMap', name: 'a|b' } },
        { patch: config('b', { merged: 'yes' }) },
        {
          patch: '{ $patch: delete, kind: Pod, metadata: { name: any } }',
          target: { labelSelector: 'gone' },
        },
      ],
    },
    {
      'apps/kustomization.yaml': `{ resources: [a.yaml], patches: [{ target: { name: a }, patch: '[{ "op": "add", "path": "/data/last", "value": "own" }]' }] }`,
      'apps/a.yaml': config('a') + config('b') + config('c', {}, { labels: { gone: 'x' } }),
      'extra/kustomization.yaml': component('commonAnnotations: { extra: here }'),
    },
  ],
  [
    'images',
    {
      images: [
        { name: 'web', newName: 'mirror/web', newTag: '1.10' },
        { name: 'db', digest: `sha256:${'0'.repeat(64)}` },
        { name: 'own', newName: 'other', newTag: 'flux' },
      ],
    },
    {
      'apps/kustomization.yaml': '{ resources: [a.yaml], images: [{ name: own, newTag: file }] }',
      'apps/a.yaml': pod('a', 'web:1', 'db:2', 'own', 'kept:3'),
    },
  ],
  [
    'common metadata',
    {
      commonMetadata: { labels: { team: 'a', live: 'true' }, annotations: { note: '${A}' } },
      ...variables({ A: 'a' }),
    },
    { 'apps/a.yaml': config('a', {}, { labels: { team: 'own', kept: 'x' } }) + pod('b', 'web') },
  ],
  [
    'variables that change a type',
    variables({
      INT: '3',
      BIG: '12345678901234567890',
      OCTAL: '0755',
      FLOAT: '1.10',
      EXP: '1e3',
      WORD: 'yes',
      TILDE: '~',
      DATE: '2024-01-02',
      TIME: '12:30:45',
      LIST: '[a, 1]',
      MAP: '{a: b}',
      QUOTED: '"7"',
      COMMENT: 'a #b',
      LINES: 'a\nb\n',
      EMPTY: '',
      WIDE: 'é😀',
    }),
    {
      'apps/a.yaml': resource('example.com/v1', 'Thing', 'a', {
        spec: {
          all: 'INT BIG OCTAL FLOAT EXP WORD TILDE DATE TIME LIST MAP QUOTED COMMENT LINES EMPTY WIDE'
            .split(' ')
            .flatMap((name) => [`\${${name}}`, `a \${${name}}`, `one\n\${${name}}\n`]),
          '${INT}': '${WORD}',
          folded: `${'word '.repeat(14)}\${UNSET:=a default of several words} and \${INT}`,
          others: ['$INT', '$${INT}', '$$INT', '${UNSET:=}', 'é ${INT}', '\t${WIDE}'],
        },
      }),
    },
  ],
  [
    'variables in names, generated files and patches',
    {
      ...variables({ A: 'a' }),
      patches: [{ target: { name: 'made' }, patch: '- { op: add, path: /data/b, value: "${A}" }' }],
    },
    {
      'apps/kustomization.yaml':
        '{ resources: [a.yaml], configMapGenerator: [{ name: made, files: [run.sh] }] }',
      'apps/run.sh': 'echo $HOME $$ ${A} $${B}\n',
      'apps/a.yaml': pod('web-${A}', 'web:${A}'),
    },
  ],
  [
    'resources that opt out',
    variables({ A: 'a' }),
    {
      'apps/a.yaml':
        config('a', { a: '${A} $$' }, { labels: OPT_OUT }) +
        config('b', { a: '${B' }, { annotations: OPT_OUT }),
    },
  ],
  ['no variables', { postBuild: {} }, { 'apps/a.yaml': config('a', { a: '${A:=a} $$' }) }],
  [
    'anchors',
    {},
    {
      'apps/a.yaml':
        'apiVersion: v1\nkind: ConfigMap\nmetadata: { name: &n a, labels: &l { a: *n } }\ndata: { <<: *l, b: c }',
    },
  ],
];

const REFUSED: [string, object, Files][] = [
  ['a YAML file that is no manifest', {}, { 'apps/values.yaml': 'replicas: 1' }],
  ['a resource that is there twice', {}, { 'apps/a.yaml': config('a'), 'apps/b.yaml': config('a') }],
  ['a missing component', { components: ['../absent'] }, { 'apps/a.yaml': config('a') }],
  ['a missing variable', variables({ A: 'a' }), { 'apps/a.yaml': config('a', { a: '${B}' }) }],
  ['a bad name of a variable', variables({ 'a-b': 'a' }), { 'apps/a.yaml': config('a') }],
  [
    'a variable that breaks the YAML',
    variables({ A: 'a: b: c' }),
    { 'apps/a.yaml': config('a', { a: '${A}' }) },
  ],
];

/** As JSON, since `flux build` would read a plain `yes` in this file otherwise than a cluster gets it. */
function repositoryWith(spec: object, files: Files) {
  return repository({ 'cluster/apps.yaml': JSON.stringify(parse(kustomization('apps', spec))), ...files });
}

function fluxBuild(root: string) {
  const flags = '--dry-run --strict-substitute --kustomization-file cluster/apps.yaml --path apps';
  return spawnSync(`${PROGRAMS}/flux`, ['build', 'kustomization', 'apps', ...flags.split(' ')], {
    cwd: root,
    env: { HOME: root },
    encoding: 'utf8',
  });
}

/** By kind and name, without the labels by which Flux knows its own. */
function resourcesIn(texts: string[]) {
  const all = texts.flatMap((text) => parseAllDocuments(text, { version: '1.1' }).map((each) => each.toJS()));
  return Object.fromEntries(
    all.filter(Boolean).map((each) => {
      const labels = Object.entries(each.metadata.labels ?? {}).filter(
        ([key]) => !/^kustomize.toolkit.fluxcd.io\/name(space)?$/.test(key),
      );
      return [`${each.kind}/${each.metadata.name}`, { ...each, metadata: { ...each.metadata, labels } }];
    }),
  );
}

describe.each([
  ['kustomize', PROGRAMS],
  ['kubectl', dirname(process.env['HELM']!)],
])('with %s', (program, folder) => {
  const path = process.env['PATH'];
  beforeAll(() => {
    const only = writeWorkspace({});
    symlinkSync(join(folder, program), join(only, program));
    process.env['PATH'] = only;
  });
  afterAll(() => void (process.env['PATH'] = path));

  it.each(CASES)('builds %s as Flux does', (_, spec, files) => {
    const { root } = repositoryWith(spec, files);
    const ours = render(root, 'apps-kustomization');
    const real = fluxBuild(root);
    expect([real.status && real.stderr, ours.error]).toEqual([0, undefined]);
    expect(resourcesIn(Object.values(ours.files))).toEqual(resourcesIn([real.stdout]));
  });

  it.each(REFUSED)('refuses %s as Flux does', (_, spec, files) => {
    const { root } = repositoryWith(spec, files);
    expect(render(root, 'apps-kustomization').error).toMatch(/apps/);
    expect(fluxBuild(root).status).toBe(1);
  });
});
