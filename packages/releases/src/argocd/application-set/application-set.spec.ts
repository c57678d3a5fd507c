import { fieldAt, type Resource } from '@nx-manifests/core';
import { parseYaml, toBytes, type Dict } from '@nx-manifests/helm';
import { globMatcher, toDataMap, Workspace } from '@nx-manifests/workspace';
import { refusalOf, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { stringify } from 'yaml';
import { Root } from '../../declared/root';
import { expandApplicationSet } from './index';
import type { GeneratedParameters } from './parameters';

const repoURL = 'https://example.com/deploy';
const CLUSTERS = {
  dev: { cluster: { server: 'https://dev', labels: { tier: 'test' } } },
  prod: {
    cluster: { name: 'Prod_EU', server: 'https://prod', labels: { tier: 'live' }, annotations: { a: 'b' } },
  },
};

type Options = { files?: Files; environments?: object; environment?: string };

function expand(spec, { files, environments, environment }: Options = {}) {
  const workspace = new Workspace(
    writeWorkspace({
      'nx-manifests.yaml': stringify({ releases: [{ argocd: 'sets', repository: repoURL }], environments }),
      ...files,
    }),
  );
  const root = new Root(workspace, workspace.settings.releases![0]!, 'sets', environment);
  const data = toDataMap(parseYaml(toBytes(JSON.stringify({ spec }))) as Dict);
  const resource = {
    name: 'web',
    namespace: 'argocd',
    source: 'sets/web.yaml',
    line: 3,
    data: () => data,
  };
  return expandApplicationSet(root, resource as Resource);
}

const plain = (data) =>
  data instanceof Map ? Object.fromEntries([...data].map(([key, value]) => [key, plain(value)])) : data;
const list = (...elements) => ({ list: { elements } });
const git = (fields) => ({ git: { repoURL, revision: 'HEAD', ...fields } });
const matrix = (...generators) => ({ matrix: { generators } });

/** A set whose Applications hold `text`. Under Go templates, they are named after it. */
const go = (text, generator, more = {}) => ({
  goTemplate: true,
  generators: [generator],
  template: { metadata: { name: '{{ toJson (omit . "server") | sha1sum }}' }, spec: { project: text } },
  ...more,
});
const fast = (name, text, generator) => ({
  generators: [generator],
  template: { metadata: { name }, spec: { project: text } },
});
const texts = (...request: GeneratedParameters<typeof expand>) =>
  expand(...request).applications.map((each) => fieldAt(each, 'spec', 'project'));

describe('templates', () => {
  it("makes whole Applications in the set's namespace", () => {
    const template = {
      metadata: { name: '{{ app }}', namespace: 'other', labels: { '{{app}}': 'é{{values.x}}' } },
      spec: { source: { helm: { valuesObject: { gone: null, kept: '{{other}}', count: 2 } } } },
    };
    const { applications } = expand({ generators: [list({ app: 'a', values: { x: 'ü' } })], template });
    expect(applications.map(plain)).toEqual([
      {
        apiVersion: 'argoproj.io/v1alpha1',
        kind: 'Application',
        metadata: {
          name: 'a',
          namespace: 'argocd',
          labels: { a: 'éü' },
          finalizers: ['resources-finalizer.argocd.argoproj.io'],
        },
        spec: { source: { helm: { valuesObject: { kept: '{{other}}', count: 2n } } } },
      },
    ]);
  });

  it.each([
    ['{{ .none }} {{ .none.deeper }} {{ .none | default "d" }}', '<no value> <no value> d'],
    ['{{ .big }} {{ toYaml .map }}', '1e+06 k: v'],
    ['{{ normalize "_A é.b-" }}', 'a--.b'],
    ['{{ slugify 9 "One/two.three" }} {{ slugify 9 false "One/two.three" }}', 'one-two one-two-t'],
    ['{{ fromJson "[1]" }} {{ fromYamlArray "- a" }} {{ (fromYaml "a: b").a }}', '[1] [a] b'],
  ])('runs %s', (text, expected) => {
    expect(texts(go(text, list({ big: 1000000, map: { k: 'v' } })))).toEqual([expected]);
  });

  it("fills the gaps of a generator's template, and then patches", () => {
    const own = { spec: { project: '', source: { path: 'own', helm: { valuesObject: { a: 'own' } } } } };
    const helm = { valuesObject: { b: 'set' }, valueFiles: ['a'], releaseName: 'r' };
    const [application] = expand({
      goTemplate: true,
      generators: [{ list: { elements: [{ file: 'b' }], template: own } }],
      template: { metadata: { name: 'a' }, spec: { project: 'p', source: { path: 'set', helm } } },
      templatePatch: 'spec: {project: q, source: {helm: {valueFiles: [{{ .file }}], releaseName: null}}}',
    }).applications;
    expect(plain(application).spec).toEqual({
      project: 'p',
      source: { path: 'own', helm: { valuesObject: { a: 'own' }, valueFiles: ['b'] } },
    });
  });
});

describe('git', () => {
  const files = {
    '.gitignore': 'tmp/\n*.log\n',
    'apps/One_1/config.json': '{"size": {"of": [2]}}',
    'apps/two/deep/config.json': '[{"id": "x"}, {"id": "y"}]',
    'apps/config.json': '',
    'apps/tmp/config.json': '{}',
    'apps/logs/a.log': '',
    'apps/.hidden/a': '',
    'apps/node_modules/a/config.json': '{}',
  };

  it('finds the folders that git holds', () => {
    const directories = [{ path: 'apps/two', exclude: true }, { path: 'apps/*' }];
    const spec = fast('{{path.basenameNormalized}}', '{{path}} {{path[1]}}', git({ directories }));
    expect(texts(spec, { files })).toEqual(['apps/One_1 One_1']);
    const paths = ['apps/new/a/b', '.gitignore', 'docs/a'];
    expect(paths.map((path) => globMatcher(expand(spec, { files }).globs)(path))).toEqual([
      true,
      true,
      false,
    ]);
  });

  it.each([
    ['apps/*/config.json', ['apps/One_1', 'apps/two/deep', 'apps/two/deep']],
    ['./apps/**/d[!x]ep/*.json', ['apps/two/deep', 'apps/two/deep']],
    ['apps/One_1', ['apps/One_1']],
    ['apps/config.json', ['apps']],
  ])('matches %s as git does', (path, expected) => {
    const spec = go(
      '{{ .values.at }}',
      git({ files: [{ path }], pathParamPrefix: 'p', values: { at: '{{ .p.path.path }}' } }),
    );
    expect(texts(spec, { files })).toEqual(expected);
    expect(globMatcher(expand(spec, { files }).globs)(`${expected[0]}/config.json`)).toBe(true);
  });

  it('flattens a file for the plain syntax', () => {
    const generator = git({ files: [{ path: 'apps/O*' }] });
    expect(texts(fast('a', '{{size.of.0}} {{path.filename}}', generator), { files })).toEqual([
      '2 config.json',
    ]);
  });
});

describe('clusters', () => {
  const environments = CLUSTERS;

  it.each([
    [{}, undefined, ['dev', 'prod-eu', 'in-cluster']],
    [{}, 'prod', ['prod-eu', 'in-cluster']],
    [{ matchLabels: { 'argocd.argoproj.io/secret-type': 'cluster' } }, undefined, ['dev', 'prod-eu']],
    [{ matchExpressions: [{ key: 'tier', operator: 'NotIn', values: ['live'] }] }, undefined, ['dev']],
  ])('selects by %j in the environment %s', (selector, environment, expected) => {
    expect(
      texts(go('{{ .nameNormalized }}', { clusters: { selector } }), { environments, environment }),
    ).toEqual(expected);
  });

  it('gives one flat list', () => {
    const spec = go('{{ range .clusters }}{{ .metadata.labels.tier }},{{ end }}', {
      clusters: { flatList: true },
    });
    expect(texts(spec, { environments })).toEqual(['test,live,<no value>,']);
  });

  it('needs a server only where it is used', () => {
    const options = { environments: { dev: { cluster: { name: 'dev' } } } };
    expect(texts(go('{{ .name }}', { clusters: {} }), options)).toEqual(['dev', 'in-cluster']);
    for (const text of ['{{ .server }}', '{{ upper .server }}', '{{ eq .server "a" }}', '{{ toJson . }}'])
      expect(expand(go(text, { clusters: {} }), options).skipReason).toContain("a 'server'");
    expect(expand(fast('{{name}}', '{{server}}', { clusters: {} }), options).skipReason).toContain(
      "a 'server'",
    );
  });
});

describe('matrix and merge', () => {
  it('fills the second generator from the first, which wins', () => {
    const first = list({ id: 'outer', items: [{ id: 'inner', n: 1 }, { n: 2 }] });
    const second = { list: { elementsYaml: '{{ toJson .items }}' }, selector: { matchLabels: { n: '1' } } };
    expect(texts(go('{{ .id }} {{ .n }}', matrix(first, second)))).toEqual(['outer 1']);
  });

  it("leaves a value that needs the second generator's own parameters to it", () => {
    const clusters = {
      selector: { matchLabels: { tier: '{{ .tier }}' } },
      values: { a: '{{ .tier }}', b: '{{ .name }}' },
    };
    const spec = go('{{ .values }}', matrix(list({ tier: 'test' }), { clusters }));
    expect(texts(spec, { environments: CLUSTERS })).toEqual(['map[a:test b:dev]']);
  });

  it('overrides the results of the first generator that match', () => {
    const base = matrix(list({ m: { a: 1, b: 1 } }), list({ id: 'x' }, { id: 'y' }));
    const merge = { mergeKeys: ['id'], generators: [base, list({ id: 'y', m: { b: 2 } }, { id: 'z' })] };
    expect(texts(go('{{ .id }} {{ .m }}', { merge }))).toEqual(['x map[a:1 b:1]', 'y map[a:1 b:2]']);
  });
});

const one = list({ a: 'b' });

it.each([
  [go('', { pullRequest: {} }), 'its pullRequest generator needs the network'],
  [go('', { clusters: {} }), "give each environment a 'cluster'"],
  [go('', git({ revision: 'v1' })), "pinned to the revision 'v1'"],
  [go('', { list: { more: 1 } }), 'unknown field spec.generators[0].list.more'],
  [go('{{ now }}', one), 'spec.template.spec.project calls now'],
])('skips case %#', (spec, reason) => {
  expect(expand(spec)).toMatchObject({ applications: [], skipReason: expect.stringContaining(reason) });
});

it('keeps the Applications of the generators that are not skipped', () => {
  expect(texts(go('{{ .a }}', one, { generators: [{ plugin: {} }, one] }))).toEqual(['b']);
});

it.each([
  [
    go('{{ .x }}', one, { goTemplateOptions: ['missingkey=error'] }),
    "spec.template.spec.project: . has no key 'x'",
  ],
  [go('{{ required "" .a }}', one), 'required'],
  [fast('a', '', list({ a: '1' }, { a: '2' })), "two Applications named 'a'"],
  [fast('{{x}}', '', one), 'a parameter is missing'],
  [fast('a', '', list({ a: 1 })), 'spec.generators[0].list.elements[0].a must be a string'],
  [fast('a', '', matrix(one, list({ a: 'c' }))), "different values for 'a'"],
  [go('', one, { templatePatch: 'metadata: { labels: { a: true } }' }), 'labels.a must be a string'],
  [go('', { clusters: { selector: { matchLabels: { a: '{{a}}' } } } }), 'a value that no label can have'],
  [go('', matrix(one)), 'exactly two generators'],
  [go('', matrix(one, matrix(one, matrix(one, one)))), 'nested too deeply'],
  [go('', { merge: { mergeKeys: ['x'], generators: [list({}, {}), one] } }), 'agree in the merge keys (x)'],
  [go('', git({ files: [{ path: '../*.json' }] })), 'not inside the repository'],
])('refuses case %#', (spec, message) => {
  const refusal = refusalOf(() => expand(spec));
  expect(refusal).toContain(message);
  expect(refusal).toContain('sets/web.yaml:3');
});
