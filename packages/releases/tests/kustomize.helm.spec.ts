import { inputMatcher } from '@nx-manifests/render';
import { configMap, writeFiles, writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { seededRuns } from '../../../tools/seeded-runs';
import { kustomizations } from './generated-workspaces';
import { subjectOf, type Subject } from './sources';

const programs = dirname(process.env['HELM']!);
process.env['PATH'] = `${programs}${delimiter}${process.env['PATH']}`;

const app = { engine: 'kustomize', directory: 'app' } as const;
const textOf = ({ resources }: Subject) =>
  resources()
    .map(({ text }) => text)
    .join('---\n');
const real = (root: string) =>
  spawnSync(join(programs, 'kubectl'), ['kustomize', 'app'], { cwd: root, encoding: 'latin1' });

const base = {
  'base/kustomization.yaml': 'resources: [a.yaml]\nconfigMapGenerator: [{ name: g, literals: [a=b] }]',
  'base/a.yaml': `${configMap('a', 'é: "1.10"')}---\n${configMap('b')}  annotations: { a: "x\\n\\ny", z: z }\n`,
};

describe('a kustomization', () => {
  it.each([
    '',
    'buildMetadata: [originAnnotations]',
    'buildMetadata: [managedByLabel, transformerAnnotations]',
    'commonAnnotations: { note: "a\\u2028b" }',
    'replacements: [{ source: { name: b, fieldPath: metadata.annotations }, targets: [{ select: { name: a }, fieldPaths: [data] }] }]',
  ])("has Kustomize's bytes with %j", (more) => {
    const root = writeWorkspace({ ...base, 'app/kustomization.yaml': `resources: [../base]\n${more}` });
    expect(textOf(subjectOf(root, app))).toBe(real(root).stdout);
  });

  it('names the file that each resource came from', () => {
    const { resources } = subjectOf({ ...base, 'app/Kustomization': 'resources: [../base]' }, app);
    expect(resources().map(({ source }) => source)).toEqual([
      'base/a.yaml',
      'base/a.yaml',
      'base/kustomization.yaml',
    ]);
  });

  it("takes a deployer's edits", () => {
    const files = {
      'app/kustomization.yaml':
        'resources: [a.yaml]\nnamePrefix: old-\ncommonAnnotations: { a: a }\nimages: [{ name: web, newName: old }]',
      'app/a.yaml':
        'apiVersion: v1\nkind: Pod\nmetadata: { name: a }\nspec: { containers: [{ image: web }] }',
      'app/b.yaml': configMap('b'),
    };
    const edits = {
      namePrefix: 'new-',
      commonAnnotations: { b: 'b' },
      images: [{ name: 'web', newTag: '1.10' }],
      resources: ['b.yaml'],
    };
    const subject = subjectOf(files, { ...app, edits });
    expect(subject.names()).toEqual(['new-b', 'new-a']);
    expect(textOf(subject)).toMatch(/a: a\n {4}b: b\n[^]*image: web:1.10\n/);
  });

  it('is generated as Flux does', () => {
    const files = {
      'app/a.yaml': configMap('a'),
      'app/.sops.yaml': 'creation_rules: []',
      'app/deep/b.yml': configMap('b'),
      'app/own/kustomization.yaml': 'resources: [c.yaml]',
      'app/own/c.yaml': configMap('c'),
      'app/own/d.yaml': configMap('d'),
      'app/ignored.yaml': configMap('e'),
      '.sourceignore': 'ignored.yaml\n.sops.yaml',
    };
    const source = { ...app, generatesKustomization: true };
    expect(subjectOf(files, source).names()).toEqual(['a', 'b', 'c']);
    expect(subjectOf({ 'app/README.md': '' }, source).names()).toEqual([]);
    expect(subjectOf(files, app).plan.fault?.code).toBe('missing-source');
  });

  it('keeps what a later rule names inside a folder that is left out, as Flux does', () => {
    const files = { 'app/a.yaml': configMap('a'), 'app/deep/b.yaml': configMap('b') };
    const subjectWith = (rules: string) =>
      subjectOf(files, { ...app, generatesKustomization: true, ignore: { directory: '.', rules } });
    expect(subjectWith('# only this\n/*\n!/app/deep').names()).toEqual(['b']);
    expect(subjectWith('/*\n!/other').plan.fault?.message).toContain('leaves it out');
  });

  it.each(['../base/a.yaml', 'link.yaml'])('reads %s only where the load restriction is lifted', (path) => {
    const root = writeWorkspace({ ...base, 'app/kustomization.yaml': `resources: [${path}]` });
    writeLinks(root, { 'app/link.yaml': '../base/a.yaml' });
    expect(subjectOf(root, app).refusal()).toContain("' is not in or below 'app'");
    expect(subjectOf(root, { ...app, liftsLoadRestriction: true }).names()).toEqual(['a', 'b']);
  });

  it.each([
    [{ 'base/a.yaml': `${configMap('a')}---\nb: c: d` }, 'base/a.yaml:6'],
    [{ 'base/a.yaml': 'a: b' }, 'base/a.yaml\n'],
    [{ 'base/kustomization.yaml': 'namespace: a\ntypo: 1' }, 'base/kustomization.yaml:2'],
    [{ 'base/kustomization.yaml': 'resources: [../app]' }, 'cycle'],
    [{ 'app/kustomization.yaml': '' }, 'empty'],
    [{ 'app/kustomization.yaml': 'secretGenerator: [{ name: a, literals: [hunter2] }]' }, '***'],
  ])("with %j fails at the user's file", (files, expected) => {
    const refusal = subjectOf(
      { ...base, 'app/kustomization.yaml': 'resources: [../base]', ...files },
      app,
    ).refusal();
    expect(refusal).toContain(expected);
    expect(refusal).not.toMatch(/nx-manifests-|hunter2/);
  });

  it("equals Kustomize's build of the whole tree, whatever becomes of the files that are no inputs", () => {
    const property = fc.property(kustomizations, ({ universe, files, links }) => {
      const root = writeWorkspace(files);
      writeLinks(root, links);
      const subject = subjectOf(root, app);
      const output = textOf(subject);
      const others = [...universe].filter(([path]) => !inputMatcher(subject.plan.inputs)(path));
      expect(others.length).toBeGreaterThan(1);
      writeFiles(root, Object.fromEntries(others.map(([path]) => [path, 'broken: ['])));
      expect(real(root).stdout).toBe(output);
    });
    fc.assert(property, { ...seededRuns(4), endOnFailure: true });
  });
});

it('post-renderers change resources in turn, and keep their order and sources', () => {
  const files = { 'k8s/1.yaml': configMap('z'), 'k8s/2.yaml': configMap('a') };
  const postRenderers = [
    { namePrefix: 'x-' },
    { patches: [{ target: { name: 'x-a' }, patch: '- { op: add, path: /data, value: { k: v } }' }] },
  ];
  const resources = subjectOf(
    files,
    { engine: 'directory', directory: 'k8s' },
    { postRenderers },
  ).resources();
  expect(resources.map(({ source, text }) => [source, text])).toEqual([
    ['k8s/1.yaml', configMap('x-z')],
    ['k8s/2.yaml', 'apiVersion: v1\ndata:\n  k: v\nkind: ConfigMap\nmetadata:\n  name: x-a\n'],
  ]);
});
