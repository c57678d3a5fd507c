import { versionCommandsOf, whyUncached } from '@nx-manifests/render';
import { configMap } from '@nx-manifests/workspace/testing';
import { execSync } from 'node:child_process';
import { subjectOf } from './sources';

const app = { engine: 'kustomize', directory: 'app' } as const;
const planned = (text: string, files = {}) => subjectOf({ 'app/kustomization.yaml': text, ...files }, app);

describe("a kustomization's plan", () => {
  it.each([
    'resources: [x]',
    'Resources: [x]',
    'bases: [x]',
    'components: [x]',
    'crds: [x]',
    'configurations: [x]',
    'openapi: { path: x }',
    'patches: [{ path: x }]',
    'patchesJson6902: [{ path: x }]',
    "patchesStrategicMerge: ['kind: Pod', x]",
    'replacements: [{ path: x }]',
    'configMapGenerator: [{ files: [key=x] }]',
    'secretGenerator: [{ envs: [x] }]',
    'validators: [x]',
    "transformers: ['{ apiVersion: builtin, kind: PatchTransformer, path: x }']",
    'transformers: [../shared]',
  ])('reaches the missing file in %s', (text) => {
    const { fault, inputsAmong } = planned(text, {
      'shared/kustomization.yaml': 'resources: [patch.yaml]',
      'shared/patch.yaml': '{ apiVersion: builtin, kind: PatchStrategicMergeTransformer, paths: [x] }',
    });
    expect(fault).toMatch(/^missing-file: .*there is no file app\/x\n.*\.yaml:1/);
    expect(inputsAmong('app/x', 'app/y', 'app/Kustomization')).toEqual(['app/x', 'app/Kustomization']);
  });

  it.each([
    ['resources: [absent, "https://user:hunter2@git.invalid/a//b?ref=v1"]', 'remote-base'],
    ['resources: [git@git.invalid:a/b]', 'remote-base'],
    ['components: [github.com/a/b]', 'remote-base'],
    ['patches: [{ path: "http://git.invalid/a.yaml" }]', 'remote-base'],
    ['helmCharts: [{ name: db }]', 'needs-plugin'],
    ["generators: ['{ apiVersion: viaduct.ai/v1, kind: ksops }']", 'needs-plugin'],
    ['resources: [../../a]', 'path-outside'],
    ['crds: [/a.yaml]', 'path-outside'],
    ['resources: a: b', 'invalid-yaml'],
  ])('%s has the fault %s', (text, code) => {
    const { plan, fault } = planned(`namespace: a\n${text}`);
    expect(plan.fault).toMatchObject({ code, location: { file: 'app/kustomization.yaml', line: 2 } });
    expect(fault).not.toContain('hunter2');
  });

  it.each([
    ['secretGenerator: [{ envs: [db.env] }]', 'it reads app/db.env'],
    ['secretGenerator: [{ literals: [a=b] }]', 'a secretGenerator has literal values'],
    ['configMapGenerator: [{ envs: [db.env] }]', undefined],
  ])('%s is uncached because %s', (text, reason) => {
    expect(whyUncached(planned(text, { 'app/db.env': 'a=b' }).plan)).toBe(reason);
  });

  it('refuses a post-renderer that would read anything', () => {
    const postRenderers = [{ resources: ['https://git.invalid/a'] }];
    expect(subjectOf({}, [], { postRenderers }).plan.fault?.code).toBe('remote-base');
  });

  it('says how to get the program, and has a version without it', () => {
    const { plan, refusal } = planned('resources: [a.yaml]', { 'app/a.yaml': configMap('a') });
    const env = jest.replaceProperty(process, 'env', { PATH: '/nowhere' });
    try {
      expect(refusal()).toMatch(/neither kustomize nor kubectl is on PATH[^]*install/);
      const [command] = versionCommandsOf(plan);
      expect(execSync(command!, { env: process.env, stdio: 'pipe' }).toString().trim()).toBe('none');
    } finally {
      env.restore();
    }
  });
});
