import { createPlan, prepareKustomizations, renderPlan } from '@nx-manifests/render';
import { globMatcher, Workspace } from '@nx-manifests/workspace';
import { writeLinks, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { dataOf, render } from '../src/testing';
import {
  config,
  DECRYPTS,
  from,
  helmRelease,
  kustomization,
  OWN,
  repository,
  resource,
  secret,
  source,
} from './flux-testing';

process.env['PATH'] = `${dirname(process.env['HELM']!)}${delimiter}${process.env['PATH']}`;

const textOf = (root: string, name: string) => Object.values(render(root, name).files).join('');

it('lets the Kustomization that applies the root stand for it, with its patches', () => {
  const patch = '- { op: add, path: /spec/targetNamespace, value: shop }';
  const { summary, release } = repository({
    'cluster/sync.yaml': kustomization('flux-system', {
      path: './cluster',
      patches: [{ patch, target: { name: 'apps' } }],
    }),
    'cluster/apps.yaml': kustomization('apps'),
    'apps/web.yaml': helmRelease('web', {
      targetNamespace: 'edge',
      chart: { spec: { chart: 'charts/web', sourceRef: OWN } },
    }),
  });
  expect(summary).toEqual(['flux-system-kustomization', 'apps-kustomization', 'web']);
  expect(release('web').lineage?.resource?.namespace).toBe('shop');
  expect(release('web').sources).toMatchObject([{ releaseName: 'edge-web', namespace: 'edge' }]);
});

it('fills in variables from a Kustomization that comes later, and keeps only those in use', () => {
  const postBuild = {
    substitute: { A: 'inline', UNUSED: 'x' },
    substituteFrom: [from('ConfigMap', 'vars', { optional: true })],
  };
  const { root, release } = repository({
    'cluster/all.yaml':
      kustomization('apps', { postBuild, commonMetadata: { labels: { team: 'a' } } }) +
      kustomization('outer'),
    'outer/inner.yaml': kustomization('inner'),
    'inner/vars.yaml': config('vars', { A: 'stored', B: '3' }),
    'apps/web.yaml': helmRelease('web', { values: { a: '${A}', b: '${B}', c: '${C:=c}', d: '$${A}' } }),
    'apps/raw.yaml': config(
      'raw',
      { a: '${A}' },
      { annotations: { 'kustomize.toolkit.fluxcd.io/substitute': 'disabled' } },
    ),
  });
  expect(dataOf(root)).toEqual({ a: 'inline', b: 3, c: 'c', d: '${A}' });
  expect(release('apps-kustomization').substitutions).toEqual({ A: 'inline', B: '3' });
  expect(textOf(root, 'apps-kustomization')).toMatch(/a: \$\{A\}[^]*team: a[^]*a: inline/);
  expect(
    ['inner/vars.yaml', 'outer/inner.yaml', 'apps/new.yaml'].map((path) =>
      globMatcher(release('web').lineage!.globs)(path),
    ),
  ).not.toContain(false);
});

describe('a Secret that only the cluster has', () => {
  const files = {
    'cluster/apps.yaml': kustomization('apps', { postBuild: { substituteFrom: [from('Secret', 'vars')] } }),
    'apps/all.yaml':
      helmRelease('web', { values: { host: '${HOST/./-}' } }) + helmRelease('other', { values: { a: 1 } }),
  };

  it('skips just the releases that need it', () => {
    const reason =
      /skipped: it needs the variable HOST, and so the Secret flux-system\/vars.*add it to local.yaml/;
    expect(repository(files, { inCluster: 'local.yaml' }).summary).toEqual([
      'cluster',
      'other',
      expect.stringMatching(reason),
      expect.stringMatching(reason),
    ]);
  });

  it('comes from `inCluster`, and stays secret', () => {
    const { root, release } = repository(
      { ...files, 'local.yaml': secret('vars', { HOST: 'hidden.example' }) },
      { inCluster: 'local.yaml' },
    );
    expect(dataOf(root)).toEqual({ host: 'hidden-example' });
    for (const name of ['web', 'apps-kustomization'])
      expect(release(name)).toMatchObject({
        maskedTexts: ['hidden.example', 'hidden-example'],
        whyUncached: expect.any(String),
      });
    expect(release('other').whyUncached).toBeUndefined();
  });

  it('reaches no name', () => {
    const { summary } = repository(
      { ...files, 'apps/all.yaml': helmRelease('${HOST}'), 'local.yaml': secret('vars', { HOST: 'hidden' }) },
      { inCluster: 'local.yaml' },
    );
    expect(summary.join()).toMatch(/holds a secret value/);
    expect(summary.join()).not.toContain('hidden');
  });
});

it.each([
  ['a targetPath', String.raw`hun\ter2`],
  ['a targetPath', '{a,hunter2}'],
  ['a targetPath', 'a,hunter2=1,b'],
  ['a variable', 'hunter2 #b'],
  ['a variable', '[a, hunter2]'],
])('masks what %s makes of the secret %s', (way, value) => {
  const spec =
    way === 'a variable'
      ? { values: { a: '${A}' } }
      : { valuesFrom: [from('Secret', 'db', { valuesKey: 'A', targetPath: 'a' })] };
  const { root } = repository({
    'charts/web/templates/values.yaml': '{{ fail (toJson .Values) }}',
    'cluster/apps.yaml':
      kustomization('apps', { postBuild: { substituteFrom: [from('Secret', 'db')] } }) +
      secret('db', { A: value }),
    'apps/web.yaml': helmRelease('web', spec),
  });
  const { error } = render(root);
  expect(error).toContain('***');
  expect(error).not.toContain('hunter2');
});

it('decrypts a Secret for values, and leaves it encrypted in the output', () => {
  const files = {
    'cluster/apps.yaml': kustomization('apps', DECRYPTS),
    'apps/db.yaml': secret('db', { password: 'ENC[AES256_GCM,data:x]' }, { sops: { version: '3' } }),
    'apps/web.yaml': helmRelease('web', {
      valuesFrom: [from('Secret', 'db', { valuesKey: 'password', targetPath: 'a.b' })],
    }),
  };
  const withSops = <T>(script: string, act: () => T) => {
    const [folder, path] = [writeWorkspace({ sops: `#!/bin/sh\n${script}\n` }), process.env['PATH']];
    chmodSync(join(folder, 'sops'), 0o755);
    process.env['PATH'] = `${folder}${delimiter}${path}`;
    try {
      return act();
    } finally {
      process.env['PATH'] = path;
    }
  };
  expect(withSops('exit 1', () => repository(files).summary.at(-1))).toMatch(
    /^web skipped: .*stays encrypted.*apps\/db.yaml/,
  );
  expect(withSops('exit 1', () => repository(files).variables)).toContain('SOPS_AGE_KEY_FILE');
  withSops('echo "stringData: { password: hunter2 }"', () => {
    const { root } = repository(files);
    expect(dataOf(root)).toEqual({ a: { b: 'hunter2' } });
    expect(textOf(root, 'apps-kustomization')).toContain('ENC[AES256_GCM,data:x]');
  });
});

it('merges valuesFiles, valuesFrom, values and targetPath in that order', () => {
  const { root } = repository({
    'cluster/apps.yaml': kustomization('apps'),
    'charts/web/values.yaml': 'dropped: true',
    'charts/web/prod.yaml': 'a: file\nb: file\ngone: file',
    'apps/kustomization.yaml': `{ namespace: flux-system, resources: [web.yaml], configurations: [refs.yaml], configMapGenerator: [{ name: made, files: [values.yaml], literals: [n=7] }] }`,
    'apps/refs.yaml':
      'nameReference: [{ kind: ConfigMap, fieldSpecs: [{ kind: HelmRelease, path: spec/valuesFrom/name }] }]',
    'apps/values.yaml': 'b: map\nc: map',
    'apps/web.yaml': helmRelease('web', {
      chart: { spec: { chart: './charts/web', sourceRef: OWN, valuesFiles: ['charts/web/prod.yaml'] } },
      valuesFrom: [
        from('ConfigMap', 'made'),
        from('ConfigMap', 'made', { valuesKey: 'n', targetPath: 'list[0].n' }),
        from('Secret', 'none', { optional: true }),
      ],
      values: { c: 'inline', gone: null, list: [{ m: 1 }] },
    }),
  });
  expect(dataOf(root)).toEqual({ a: 'file', b: 'map', c: 'inline', list: [{ m: 1, n: 7 }] });
});

it('finds remote charts, and reads the switches', () => {
  const { release, summary } = repository({
    'cluster/all.yaml': [
      source('HelmRepository', 'http', { url: 'https://charts.example.com/' }),
      source('OCIRepository', 'oci', { url: 'oci://example.com/charts/b', ref: { tag: '1.0.0_x' } }),
      source('OCIRepository', 'moving', { url: 'oci://example.com/charts/c' }),
      helmRelease('a', {
        chart: { spec: { chart: 'a', version: '1.x', sourceRef: from('HelmRepository', 'http') } },
        install: { crds: 'Skip', disableHooks: true },
        test: { enable: true },
      }),
      helmRelease('b', { chartRef: from('OCIRepository', 'oci'), releaseName: 'x'.repeat(54) }),
      helmRelease('c', { chartRef: from('OCIRepository', 'moving') }),
      helmRelease('d', { future: true }),
    ].join(''),
  });
  expect(release('a').sources).toMatchObject([
    { remote: { repository: 'https://charts.example.com', name: 'a', version: '1.x' } },
  ]);
  expect(release('a').inclusions).toEqual({
    includeCrds: false,
    includeTests: true,
    includeHooks: expect.not.arrayContaining(['pre-install']),
  });
  expect(release('b').sources).toMatchObject([
    {
      remote: { repository: 'oci://example.com/charts', name: 'b', version: '1.0.0+x' },
      releaseName: expect.stringMatching(/^x{40}-[0-9a-f]{12}$/),
    },
  ]);
  expect(summary.slice(-2)).toEqual([
    expect.stringMatching(/^c skipped: .*the tag 'latest'/),
    expect.stringMatching(/^d skipped: .*'spec.future'/),
  ]);
});

it("post-renders a chart's templates, but not its crds/", () => {
  const { root } = repository({
    'charts/web/crds/a.yaml': resource('apiextensions.k8s.io/v1', 'CustomResourceDefinition', 'a', {}),
    'cluster/web.yaml': helmRelease('web', {
      commonMetadata: { labels: { team: 'a' } },
      postRenderers: [
        {
          kustomize: {
            patches: [{ target: { name: '.*' }, patch: '- { op: add, path: /patched, value: true }' }],
          },
        },
      ],
    }),
  });
  const changed = Object.values(render(root).files).filter((text) => /patched|team/.test(text));
  expect(changed).toEqual([expect.stringMatching(/ConfigMap[^]*team: a[^]*patched: true/)]);
});

it("applies each of a post-renderer's images, also two of one name", () => {
  const images = [
    { name: 'web', newTag: '2' },
    { name: 'web', newName: 'mirror/web' },
  ];
  const { root } = repository({
    'charts/web/templates/pod.yaml': resource('v1', 'Pod', 'a', {
      spec: { containers: [{ image: 'web:1' }] },
    }),
    'cluster/web.yaml': helmRelease('web', { postRenderers: [{ kustomize: { images } }] }),
  });
  expect(textOf(root, 'web')).toContain('image: mirror/web:2');
});

it('builds in the tree that an ArtifactGenerator copies together', () => {
  const copy = [
    { from: '@repo/shared/**', to: '@artifact/base/', exclude: ['draft.yaml'] },
    { from: '@repo/envs/{env}/values.yaml', to: '@artifact/base/web.yaml', strategy: 'Merge' },
  ];
  const spec = {
    sources: [{ alias: 'repo', ...OWN }],
    pathPattern: '@repo/envs/{env}',
    artifacts: [{ name: 'apps-{env}', copy }],
  };
  const { root, summary, release } = repository({
    'cluster/all.yaml':
      resource('source.extensions.fluxcd.io/v1beta1', 'ArtifactGenerator', 'all', { spec }) +
      kustomization('apps', { path: './base', sourceRef: from('ExternalArtifact', 'apps-prod') }),
    'shared/web.yaml': helmRelease('web', { values: { a: 1, b: 1 } }),
    'shared/draft.yaml': helmRelease('draft'),
    'envs/prod/values.yaml': 'spec: { values: { b: 2 } }',
  });
  expect(summary).toEqual(['cluster', 'apps-kustomization', 'web']);
  expect(dataOf(root)).toEqual({ a: 1, b: 2 });
  expect(
    ['shared/new.yaml', 'envs/prod/values.yaml'].map((path) =>
      globMatcher(release('web').lineage!.globs)(path),
    ),
  ).toEqual([true, true]);
});

it('reports cycles, missing variables and broken files, and keeps the others', () => {
  const { root, summary } = repository({
    'cluster/all.yaml':
      kustomization('a') +
      kustomization('broken') +
      kustomization('apps', { postBuild: { substitute: { A: 'a' } } }),
    'a/b.yaml': kustomization('b'),
    'b/a.yaml': kustomization('a'),
    'broken/x.yaml': 'a: 1\n b: [',
    'apps/all.yaml':
      helmRelease('unset', { values: { a: '${B}' } }) +
      helmRelease('web') +
      helmRelease('waits', { dependsOn: [{ name: 'waits' }] }),
  });
  expect(summary).toEqual(
    expect.arrayContaining([
      'web',
      expect.stringMatching(/apply each other: a -> b -> a\s+b\/a.yaml:3/),
      expect.stringMatching(/^unset: the variable 'B' is not set.*\s+apps\/all.yaml:15/),
      expect.stringMatching(/^waits: 'dependsOn' makes a cycle: waits -> waits\s+apps\/all.yaml:\d+/),
    ]),
  );
  expect(render(root, 'broken-kustomization').error).toContain('broken/x.yaml:2');
});

it('does not take an optional ConfigMap for absent when its Kustomization is broken', () => {
  const { summary } = repository({
    'cluster/all.yaml':
      kustomization('broken') +
      helmRelease('web', { valuesFrom: [from('ConfigMap', 'vars', { optional: true })] }),
    'broken/vars.yaml': `${config('vars', {})} b: [`,
  });
  expect(summary.at(-1)).toMatch(/^web skipped: .*flux-system\/broken, which cannot be built/);
});

it('reports a misspelt kind, and a variable that grows each time that it is filled in', () => {
  const { summary } = repository({
    'cluster/all.yaml':
      helmRelease('web').replace('HelmRelease', 'Helmrelease') +
      kustomization('apps', { postBuild: { substituteFrom: [from('ConfigMap', 'vars')] } }),
    'apps/vars.yaml': config('vars', { A: '${A}x' }, {}) + config('user', { a: '${A}' }),
  });
  expect(summary).toEqual(expect.arrayContaining([expect.stringMatching(/^web: .*not 'Helmrelease'/)]));
  expect(summary).toEqual(
    expect.arrayContaining([expect.stringMatching(/ConfigMap flux-system\/vars depends on itself/)]),
  );
});

it('gives each kustomization of a batch the bytes that it has alone', () => {
  const pod = resource('v1', 'Pod', 'p', { spec: { volumes: [{ name: 'v', configMap: { name: 'made' } }] } });
  const binding = resource('rbac.authorization.k8s.io/v1', 'ClusterRoleBinding', 'r', {
    subjects: [from('ServiceAccount', 's')],
  });
  const files = {
    'base/kustomization.yaml': 'resources: [all.yaml]',
    'base/all.yaml':
      pod +
      config('é', { a: 'x\n\ny' }, { annotations: { a: 'b' } }) +
      resource('v1', 'ServiceAccount', 's', {}),
    'a/kustomization.yaml': '{ namespace: a, resources: [../base] }',
    'b/kustomization.yaml': '{ namespace: b, resources: [../base], commonLabels: { a: b } }',
    'c/kustomization.yaml': '{ namespace: a, configMapGenerator: [{ name: made, literals: [a=b] }] }',
    'd/kustomization.yaml': 'resources: [r.yaml]',
    'd/r.yaml': binding,
  };
  const workspace = new Workspace(writeWorkspace(files));
  const plans = ['a', 'b', 'c', 'd'].map((directory) =>
    createPlan(workspace, {
      ...{ name: directory, environment: 'default', namespace: 'default', declaredAt: { file: directory } },
      sources: [{ engine: 'kustomize', directory, liftsLoadRestriction: true }],
      inclusions: { includeCrds: true, includeTests: true },
    }),
  );
  prepareKustomizations(workspace, plans);
  for (const plan of plans) {
    const alone = spawnSync('kubectl', ['kustomize', plan.release.name], {
      cwd: workspace.root,
      encoding: 'latin1',
      env: process.env,
    });
    expect(
      renderPlan(workspace, plan)
        .resources.map(({ text }) => text)
        .join('---\n'),
    ).toBe(alone.stdout);
  }
  expect(renderPlan(workspace, plans[0]!).resources[0]?.source).toBe('base/all.yaml');
});

describe('a targetPath that `values` sets too', () => {
  const target = (targetPath: string) => from('ConfigMap', 'map', { valuesKey: 'v', targetPath });
  const renderWith = (valuesFrom: object[], values: object) =>
    repository({
      'cluster/all.yaml':
        config('map', { v: 'new', two: 'm: 1\n---\nk: 2\n' }) + helmRelease('web', { valuesFrom, values }),
    }).root;

  it('wins only where it does in Flux, and is named where it loses', () => {
    const root = renderWith(['a.first', 'a.second', 'top', 'l[1]'].map(target), {
      a: { first: 'old', second: 'old' },
      top: 'old',
      l: ['old'],
    });
    expect(dataOf(root)).toEqual({ a: { first: 'new', second: 'old' }, top: 'old', l: ['old'] });
    expect(
      render(root)
        .warnings.join()
        .match(/(?<=override ')[^']+/g),
    ).toEqual(['a.second', 'top', 'l[1]']);
  });

  it('cannot make a list grow that an earlier one has put into `values`', () => {
    const root = renderWith(['a.l[0]', 'a.l[1]'].map(target), { a: { b: 1 } });
    expect(dataOf(root)).toEqual({ a: { b: 1, l: ['new'] } });
  });

  it('is not needed for a second document to be ignored', () => {
    const root = renderWith([from('ConfigMap', 'map', { valuesKey: 'two' })], {});
    expect(dataOf(root)).toEqual({ m: 1 });
    expect(render(root).warnings).toEqual([expect.stringContaining('only the first YAML document')]);
  });
});

describe("the kustomization in a Kustomization's folder", () => {
  const built = (text: string, spec = {}) =>
    render(
      repository({
        'cluster/apps.yaml': kustomization('apps', spec),
        'apps/kustomization.yaml': text,
        'apps/a.yaml': config('${A}'),
      }).root,
      'apps-kustomization',
    );

  it('is not applied as a resource', () => {
    const stray = resource('kustomize.config.k8s.io/v1beta1', 'Kustomization', 'stray', {});
    const { root } = repository({ 'cluster/apps.yaml': kustomization('apps'), 'apps/stray.yaml': stray });
    expect(render(root, 'apps-kustomization')).toEqual({ files: {}, warnings: [] });
  });

  it('may be empty', () => expect(built('')).toEqual({ files: {}, warnings: [] }));

  it('gets origins if it lists no resources', () => {
    const { files } = built('configMapGenerator: [{ name: a, literals: [a=b] }]');
    expect(Object.values(files).join()).toContain('configuredIn: kustomization.yaml');
  });

  it('may have numbers for text, and unknown fields', () => {
    const { files, warnings } = built('resources: [a.yaml]\ncommonAnnotations: { port: 80 }\nwait: true');
    expect(Object.values(files).join()).toContain('port: "80"');
    expect(warnings).toContainEqual(expect.stringMatching(/ignores 'wait'.*\s+apps\/kustomization.yaml:3/));
  });

  it('must not lose a name to a variable', () => {
    expect(built('resources: [a.yaml]', { postBuild: { substitute: { A: '' } } }).error).toContain(
      'has no name',
    );
  });
});

it('refuses a key under substituteFrom that cannot name a variable', () => {
  const { summary } = repository({
    'cluster/apps.yaml':
      kustomization('apps', { postBuild: { substituteFrom: [from('ConfigMap', 'vars')] } }) +
      config('vars', { A: 'a', 'b.c': 'b' }),
    'apps/a.yaml': config('a', { a: '${A}' }),
  });
  expect(summary.at(-1)).toMatch(/the key 'b.c' of the ConfigMap flux-system\/vars cannot name a variable/);
});

describe('what a source leaves out', () => {
  const withSource = (spec: object, files: Files) =>
    repository({
      'cluster/all.yaml':
        source('GitRepository', 'flux-system', { url: 'https://example.com/a', ...spec }) +
        kustomization('apps'),
      ...files,
    });
  const namesWith = (spec: object, files: Files) => {
    const { files: output, error } = render(withSource(spec, files).root, 'apps-kustomization');
    return error ?? Object.values(output).map((text) => /name: (.*)/.exec(text)![1]);
  };
  const written = {
    'apps/kustomization.yaml': '{ namePrefix: x-, resources: [a.yaml] }',
    'apps/a.yaml': config('a'),
  };

  it('is missing for a written kustomization', () => {
    expect(namesWith({ ignore: 'a.yaml' }, written)).toMatch(
      /Flux finds no file apps\/a.yaml.*\s+apps\/kustomization.yaml:1/,
    );
    expect(namesWith({ sparseCheckout: ['cluster'] }, written)).toMatch(/Flux finds no such folder/);
  });

  it('may be the kustomization itself', () => {
    expect(namesWith({}, { ...written, '.sourceignore': 'kustomization.yaml' })).toEqual(['a']);
  });

  it('is decided by `ignore` before any .sourceignore', () => {
    expect(namesWith({ ignore: '!a.yaml' }, { ...written, 'apps/.sourceignore': 'a.yaml' })).toEqual(['x-a']);
  });

  it('follows the default rules only while there is no other', () => {
    const files = { 'apps/cloudbuild.yaml': config('a'), 'apps/README.txt': '' };
    expect(namesWith({}, files)).toEqual([]);
    expect(namesWith({ ignore: '*.md' }, files)).toEqual(['a']);
    expect(namesWith({}, { ...files, 'docs/.sourceignore': '*.md' })).toEqual(['a']);
  });

  it('includes every symbolic link', () => {
    const linked = (files: Files, links: Record<string, string>, name = 'apps-kustomization') => {
      const { root } = withSource({}, { 'shared/a.yaml': config('a'), ...files });
      writeLinks(root, links);
      return render(root, name);
    };
    const link = { 'apps/a.yaml': '../shared/a.yaml' };
    expect(Object.keys(linked({ 'apps/b.yaml': config('b') }, link).files)).toEqual(['configmap-b.yaml']);
    expect(linked({ 'apps/kustomization.yaml': 'resources: [a.yaml]' }, link).error).toContain(
      'no symbolic links',
    );
    expect(linked({}, { apps: 'shared' }).error).toContain('no symbolic links');
    const inChart = { 'charts/web/templates/a.yaml': '../../../shared/a.yaml' };
    expect(() => linked({ 'apps/web.yaml': helmRelease('web') }, inChart, 'web')).toThrow(
      /as a symbolic link/,
    );
  });

  it('skips a release whose chart loses a template', () => {
    const summaryWith = (ignore: string) =>
      withSource({ ignore }, { 'apps/web.yaml': helmRelease('web'), 'charts/web/README.md': '' }).summary.at(
        -1,
      );
    expect(summaryWith('*.md')).toBe('web');
    expect(summaryWith('templates/')).toMatch(
      /^web skipped: Flux leaves charts\/web\/templates\/values.yaml out/,
    );
  });
});
