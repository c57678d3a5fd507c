import { globMatcher } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace } from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { dataOf, render } from '../src/testing';
import { application, catalogIn, deploying, REPO, settings, summary, WEB } from './argocd-testing';

const webOf = (files) => catalogIn(files).byName.get('web')![0]!;
const parameter = (name, value, forceString?) => ({ name, value, forceString });

describe("an Application's Helm options", () => {
  it('apply in order: files, inline values, parameters, strings, file parameters', () => {
    const helm = {
      fileParameters: [{ name: 'e', path: 'e.txt' }],
      parameters: [parameter('d', '4', true), ...['c', 'd', 'e'].map((name) => parameter(name, '3'))],
      values: '{ b: 2, c: 2, d: 2, e: 2 }',
      valueFiles: ['one.yaml'],
    };
    const files = { 'web/one.yaml': '{ a: 1, b: 1, c: 1, d: 1, e: 1 }', 'web/e.txt': 'five' };
    expect(dataOf(deploying({ helm }, files))).toEqual({ a: 1, b: 2, c: 3, d: '4', e: 'five' });
  });

  it.each([
    ['x,y', 'x,y'],
    ['x\\,y', 'x,y'],
    ['{x,y}', ['x', 'y']],
    ['$ARGOCD_APP_NAME.${ARGOCD_APP_NAMESPACE}/$ARGOCD_APP_SOURCE_PATH', 'web.shop/web'],
    ['$$HOME $HOME.', '$HOME .'],
    ['$1x $ y$', 'x $ y$'],
  ])('read the parameter %s', (value, expected) => {
    const parameters = [parameter('a', 'earlier'), parameter('a', value)];
    expect(dataOf(deploying({ helm: { parameters } }))).toEqual({ a: expected });
  });

  it('let valuesObject replace values, with a warning', () => {
    const files = deploying({ helm: { values: 'a: 1', valuesObject: { b: ['1', 'é', 1.5] } } });
    expect(dataOf(files)).toEqual({ b: ['1', 'é', 1.5] });
    expect(render(files).warnings).toEqual([expect.stringContaining("ignores 'spec.source.helm.values'")]);
  });

  it('find value files from the root, by glob and by ref, each once', () => {
    const valueFiles = ['/env/**/*.yaml', '$config/env/a.yaml', 'none.yaml', '../env/z.yaml'];
    const sources = [
      { repoURL: REPO, path: 'web', helm: { valueFiles, ignoreMissingValueFiles: true } },
      { repoURL: 'git@git.example.com:Team/deploy.git', ref: 'config' },
    ];
    const names = ['env/b.yaml', 'env/y.yaml', 'env/c/d.yaml', 'env/a.yaml', 'web/none.yaml', 'env/z.yaml'];
    const web = webOf({
      ...deploying({}, { 'argo/web.yaml': application('web', undefined, { sources }) }),
      ...Object.fromEntries(names.filter((name) => name.startsWith('env')).map((name) => [name, ''])),
    });
    expect(web.sources).toMatchObject([{ values: names.map((path) => ({ path })) }]);
    const decides = [
      'env/new/x.yaml',
      'web/kustomization.yaml',
      'web/.argocd-source-web.yaml',
      'argo/new.yaml',
    ];
    expect(decides.filter((path) => !globMatcher(web.lineage!.globs)(path))).toEqual([]);
  });

  it('give the release name, namespace and versions', () => {
    const body =
      'is: {{ .Release.Name }} {{ .Release.Namespace }} {{ .Capabilities.KubeVersion.Version }} {{ .Capabilities.APIVersions.Has "a/v1" }}';
    const template = { 'web/templates/values.yaml': configMap('c', body) };
    const helm = {
      releaseName: 'live',
      namespace: 'other',
      kubeVersion: 'v1.29.3+k3s1',
      apiVersions: ['a/v1'],
    };
    expect(dataOf(deploying({}, template)).is).toMatch(/^web shop v\S+ false$/);
    expect(dataOf(deploying({ helm }, template)).is).toBe('live other v1.29.3 true');
  });

  it('keep CRDs and tests unless told to skip them', () => {
    const files = {
      'web/crds/crd.yaml': configMap('crd'),
      'web/templates/test.yaml': `${configMap('test')}  annotations: { helm.sh/hook: test }\n`,
    };
    const count = (helm) => Object.keys(render(deploying({ helm }, files)).files).length;
    expect([{}, { skipCrds: true }, { skipCrds: true, skipTests: true }].map(count)).toEqual([3, 2, 1]);
  });

  it('take .argocd-source files as merge patches', () => {
    const files = deploying(
      { helm: { valuesObject: { a: 1, b: 1 }, parameters: [parameter('gone', '1')] } },
      {
        'web/.argocd-source.yaml': 'path: other\nhelm:\n  parameters: [{ name: c, value: "2" }]',
        'web/.argocd-source-web.yaml': 'helm: { valuesObject: { a: null, d: 3 } }',
      },
    );
    expect(dataOf(files)).toEqual({ b: 1, c: 2, d: 3 });
    expect(webOf(files).sources).toMatchObject([
      { values: [{}, { origin: { location: { file: 'web/.argocd-source.yaml', line: 3 } } }] },
    ]);
  });

  it('know the line and the field of each entry', () => {
    const text = `${configMap('first')}---\n${application('web', { path: 'web', helm: { parameters: [parameter('a', '1'), parameter('b', '2')] } })}`;
    const lineOf = (part) => text.split('\n').findIndex((line) => line.includes(part)) + 1;
    const field = ['spec', 'source', 'helm', 'parameters', 1, 'value'];
    const plain = deploying({}, { 'argo/web.yaml': text });
    const templated = {
      ...settings(),
      ...WEB,
      'argo/Chart.yaml': chart('argo'),
      'argo/templates/web.yaml': text.replace('"2"', '{{ quote 2 }}'),
    };
    for (const web of [webOf(plain), webOf(templated)]) {
      expect(web.declaredAt.line).toBe(lineOf('kind: Application'));
      expect(web.sources).toMatchObject([
        { values: [{}, { origin: { field, location: { line: lineOf('"2"') } } }] },
      ]);
    }
  });
});

describe("an Application's source", () => {
  it.each([
    [{ repoURL: 'https://charts.example.com/', chart: 'db' }, 'https://charts.example.com'],
    [{ repoURL: 'registry.example.com/charts', chart: 'db' }, 'oci://registry.example.com/charts'],
    [{ repoURL: 'oci://registry.example.com/charts/db', path: '.' }, 'oci://registry.example.com/charts'],
  ])('may be the remote chart %j', (source, repository) => {
    expect(webOf(deploying({ ...source, targetRevision: '1.2.3' })).sources).toMatchObject([
      { remote: { repository, name: 'db', version: '1.2.3' } },
    ]);
  });

  it('is a chart by its files, even with blank directory options', () => {
    expect(dataOf(deploying({ directory: { recurse: false } }, { 'web/values.yaml': 'a: 1' }))).toEqual({
      a: 1,
    });
  });

  it("turns Kustomize options into a kustomization's fields", () => {
    const kustomize = {
      images: ['a:1', 'b=host:5000/c:$ARGOCD_APP_NAME', 'd@sha256:00', 'e=host:5000/f', 'g=*:2'],
      replicas: [{ name: 'web', count: '2' }],
      components: ['../none'],
      ignoreMissingComponents: true,
    };
    expect(
      webOf(deploying({ kustomize }, { 'web/kustomization.yaml': 'images: [{ name: g, newName: kept }]' }))
        .sources,
    ).toEqual([
      {
        engine: 'kustomize',
        directory: 'web',
        edits: {
          images: [
            { name: 'a', newTag: '1' },
            { name: 'b', newName: 'host:5000/c', newTag: 'web' },
            { name: 'd', digest: 'sha256:00' },
            { name: 'e', newName: 'host:5000/f' },
            { name: 'g', newName: 'kept', newTag: '2' },
          ],
          replicas: [{ name: 'web', count: 2 }],
        },
        replaces: ['images', 'replicas'],
      },
    ]);
  });

  it('wins over an earlier one that has the same resource, with a warning', () => {
    const sources = ['one', 'two'].map((path) => ({ repoURL: REPO, path }));
    const files = {
      ...settings(),
      'argo/web.yaml': application('web', undefined, { sources }),
      'one/c.yaml': configMap('c', 'from: one'),
      'two/c.yaml': configMap('c', 'from: two'),
    };
    expect(dataOf(files)).toEqual({ from: 'two' });
    expect(render(files).warnings).toEqual([expect.stringContaining('defined twice')]);
  });

  it("has paths from the repository's root, also if the workspace is below it", () => {
    const files = deploying(
      { path: 'deploy/web', helm: { valueFiles: ['/shared.yaml', '/deploy/own.yaml'] } },
      { 'own.yaml': 'b: 2' },
    );
    const moved = Object.entries(files).map(([path, text]) => [`deploy/${path}`, text]);
    const repository = writeWorkspace({
      ...Object.fromEntries(moved),
      '.git/HEAD': '',
      'shared.yaml': 'a: 1',
    });
    expect(dataOf(join(repository, 'deploy'))).toEqual({ a: 1, b: 2 });
  });

  it.each([
    [{ targetRevision: 'v2' }, "pinned to the revision 'v2'"],
    [{ repoURL: 'https://user:word@git.example.com/other' }, 'another repository, git.example.com/other '],
    [{ plugin: { name: 'vault' } }, "the plugin 'vault'"],
    [{ helm: { valueFiles: ['https://example.com/v.yaml?token=1'] } }, /at example.com\/v.yaml$/],
    [{ helm: { valueFiles: ['secrets://v.yaml'] } }, 'Helm plugin'],
    [{ helm: { parameters: [parameter('a', '$ARGOCD_APP_REVISION')] } }, '$ARGOCD_APP_REVISION'],
    [{ helm: { postRenderer: 'x' } }, "'spec.source.helm.postRenderer' is unknown"],
    [{ path: 'jsonnet' }, 'it needs Jsonnet (jsonnet/a.jsonnet)'],
  ])('%j is skipped', (source, reason) => {
    const { skipped, isComplete } = catalogIn(deploying(source, { 'jsonnet/a.jsonnet': '{}' }));
    expect(skipped).toMatchObject([{ name: 'web' }]);
    expect(skipped[0]!.reason).toMatch(reason);
    expect(isComplete).toBe(true);
  });

  it.each([
    [{ path: '../web' }, 'must be a relative path inside the repository'],
    [{ kustomize: { namePrefix: 'a' } }, 'has no kustomization'],
    [{ path: 'none' }, 'the repository has no folder none'],
    [{ helm: { valueFiles: ['../../v.yaml'] } }, 'leads out of the repository'],
    [{ helm: { valueFiles: ['/../v.yaml'] } }, 'leads out of the repository'],
    [{ helm: { valueFiles: ['*.json'] } }, "no values file matches '*.json'"],
    [{ helm: { valueFiles: 'v.yaml' } }, "'spec.source.helm.valueFiles' must be a list, not a string"],
    [{ helm: { skipCrds: true }, directory: { recurse: true } }, "only one of 'helm' and 'directory'"],
  ])('%j fails its own release alone', (source, message) => {
    const lines = summary(deploying(source, { 'argo/good.yaml': application('good', { path: 'web' }) }));
    expect(lines).toEqual(['default/argo', 'default/good', expect.stringContaining(message)]);
    expect(lines[2]).toMatch(/argo\/web.yaml:\d+/);
  });
});
