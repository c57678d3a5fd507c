import { renderPlan, whyUncached } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { configMap, writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import { render } from '../src/testing';
import { subjectOf } from './sources';

const k8s = { engine: 'directory', directory: 'k8s' } as const;

describe('a folder of manifests', () => {
  const tree = writeWorkspace({
    'k8s/a.yaml': configMap('a'),
    'k8s/b.yml': configMap('b'),
    'k8s/c.json': '{\n\t"apiVersion": "v1", "kind": "ConfigMap", "metadata": { "name": "c" }\n}',
    'k8s/d.txt': configMap('d'),
    'k8s/sub/e.yaml': configMap('e'),
    'k8s/skipped.yaml': `# +argocd:skip-file-rendering\n${configMap('skipped')}`,
    'k8s/values.yaml': 'replicas: {{ broken',
    'k8s/package.json': '{ "name": "x" }',
    'other/f.yaml': configMap('f'),
  });
  writeLinks(tree, { 'k8s/folder': '../other', 'k8s/nowhere.yaml': '../other/g.yaml' });

  it.each([
    [{}, 'abc'],
    [{ recurse: true }, 'abce'],
    [{ recurse: true, include: '*.yaml' }, 'ae'],
    [{ recurse: true, include: '{b.yml,sub/e.yaml}' }, 'be'],
    [{ recurse: true, include: '*.yaml', exclude: 'sub/*' }, 'a'],
    [{ include: '[' }, ''],
    [{ directory: 'k8s/d.txt' }, 'd'],
  ])('%j gives %s', (options, names) => {
    expect(subjectOf(tree, { ...k8s, ...options }).names()).toEqual([...names]);
  });

  it('has as inputs the manifests that could come, and the targets of links', () => {
    const paths = ['k8s/new.yml', 'other/g.yaml', 'k8s/sub/e.yaml', 'k8s/README.md', 'other/f.yaml'];
    expect(subjectOf(tree, k8s).inputsAmong(...paths)).toEqual(paths.slice(0, 2));
  });

  it.each([
    [
      'a.yaml',
      'kind: Pod\nmetadata: { name: a }\n---\nkind: Pod\nspec: 1\nspec: 2\n',
      "'spec' is written twice",
      6,
    ],
    ['a.json', '{ "kind": "Pod",\n"spec": 1,\n"spec": 2 }', "'spec' is written twice", 3],
    ['a.yaml', '  kind: Pod\n  metadata: { name: a }\nspec: 1\n', 'the rest is ignored', 3],
  ])('names text without effect in %s: %j', (name, text, message, line) => {
    const file = `web/${name}`;
    const { warnings } = render({ 'web/nx-manifests.yaml': 'directory: .', [file]: text });
    expect(warnings).toContainEqual(expect.stringMatching(`${message}.*\\s+${file}:${line}$`));
  });

  it('names a manifest that it leaves out for the case of its extension', () => {
    const root = writeWorkspace({ 'k8s/a.YAML': configMap('a'), 'k8s/notes.YML': 'a: 1' });
    const subject = subjectOf(root, k8s);
    expect(renderPlan(new Workspace(root), subject.plan)).toMatchObject({
      resources: [],
      warnings: [{ code: 'ignored-manifest', location: { file: 'k8s/a.YAML' } }],
    });
    expect(subject.inputsAmong('k8s/new.YAML')).toHaveLength(1);
  });

  it('reads JSON objects that follow each other, and the mark to skip a file in UTF-16', () => {
    const json = (name) => JSON.stringify({ apiVersion: 'v1', kind: 'ConfigMap', metadata: { name } });
    const files = {
      'k8s/a.yaml': `${json('a}')}\n${json('b')}\n`,
      'k8s/c.yaml': Buffer.from(`\ufeff# +argocd:skip-file-rendering\n${configMap('c')}`, 'utf16le'),
    };
    expect(subjectOf(files, k8s).resources()).toMatchObject([
      { name: 'a}', line: 1 },
      { name: 'b', line: 2 },
    ]);
  });

  it('keeps each document as written, with its line', () => {
    const [a, b] = [`# note\n${configMap('a', 'n: 1.10 # kept\nt: |+\n  x')}\n`, configMap('b')];
    const resources = subjectOf({ 'k8s/a.yaml': `---\n${a}--- # next\n---\n\n${b}` }, k8s).resources();
    expect(resources.map(({ text, line }) => [text, line])).toEqual([
      [a, 2],
      [b, 15],
    ]);
  });

  it('takes the items of a List', () => {
    const list = 'kind: List\nitems:\n- { apiVersion: v1, kind: Pod, metadata: { name: a } }\n';
    expect(subjectOf({ 'k8s/a.yaml': list }, k8s).resources()).toMatchObject([{ kind: 'Pod', name: 'a' }]);
  });

  it.each([
    ['a.yaml', `${configMap('a')}---\nb: c: d\n`, 'k8s/a.yaml:6'],
    ['a.yaml', `${configMap('a')}---\nb: c\n`, "it has no 'kind'"],
    ['a.yaml', `${configMap('a')}--- { kind: Pod }\n`, 'k8s/a.yaml:5'],
    ['a.json', '{ "kind": "A" }\n{ "kind": "B" }', 'one JSON object'],
  ])('refuses %s with %j', (name, text, expected) => {
    expect(subjectOf({ [`k8s/${name}`]: text }, k8s).refusal()).toContain(expected);
  });

  it.each([
    [k8s, 'needs-jsonnet'],
    [{ ...k8s, exclude: '*.jsonnet' }, undefined],
    [{ ...k8s, directory: 'absent' }, 'missing-source'],
    [{ ...k8s, directory: '../k8s' }, 'path-outside'],
  ])('%j has the fault %s', (source, code) => {
    expect(subjectOf({ 'k8s/a.jsonnet': '{}' }, source).plan.fault?.code).toBe(code);
  });

  it.each([
    ['kind: Secret\nstringData: { a: hunter2 }\n', 'it reads k8s/db-secret.yaml'],
    ['kind: Secret\nstringData:\n  a: ENC[AES256_GCM,data:eA==]\nsops: { version: 3 }\n', undefined],
    ['kind: ExternalSecret\n', undefined],
  ])('renders %j as it is, and is uncached because %s', (text, reason) => {
    const { plan, resources } = subjectOf({ 'k8s/db-secret.yaml': text }, k8s);
    expect([resources()[0]!.text, whyUncached(plan)]).toEqual([text, reason]);
  });
});

it.each([
  ['apiVersion: v1\nKind: ConfigMap\nmetadata: { name: a }\n', 1],
  ['apiVersion: v1\nkind: ConfigMap\ndata: [\n', 1],
  ['apiVersion: v2\nname: chart\n', 0],
  ['colour: [\n', 0],
])('warns of an ignored file only if it looks like a manifest: %j', (text, count) => {
  const { warnings, error } = render({ 'web/nx-manifests.yaml': 'directory: k8s', 'web/k8s/a.yaml': text });
  expect(error).toBeUndefined();
  expect(warnings).toEqual(
    Array(count).fill(expect.stringMatching(/looks like a manifest[^]*web\/k8s\/a.yaml/)),
  );
});
