import { dataOf } from '@nx-manifests/releases/testing';
import { Workspace } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  readTree,
  writeLinks,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { chmodSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { setValues } from './set-values';

const shop = {
  'nx-manifests.yaml': 'environments: { dev: {}, prod: {}, eu: { extends: prod } }\n',
  'web/Chart.yaml': chart('web'),
  'web/values.yaml': 'tag: latest\nreplicas: 1\nenv: [{ name: A, value: x }]\n',
  'web/templates/a.yaml': configMap('a', 'tag: {{ .Values.tag | quote }}'),
  'api/Chart.yaml': chart('api'),
};

const set = (root: string, environment: string, ...assignments: string[]) =>
  setValues(new Workspace(root), { app: 'web', environment, assignments });

it.each<[string, Files, string, string]>([
  ['a new one', {}, 'prod', 'web/values-prod.yaml'],
  ['the one that is there', { 'web/values.prod.yml': '' }, 'prod', 'web/values.prod.yml'],
  [
    'the one with the key',
    { 'web/values-prod.yaml': 'tag: a', 'web/env/prod/values.yaml': '' },
    'prod',
    'web/values-prod.yaml',
  ],
  ['one named like its siblings', { 'web/env/dev/values.yaml': '' }, 'prod', 'web/env/prod/values.yaml'],
  ["not that of the environment's base", { 'web/values-prod.yaml': 'tag: a' }, 'eu', 'web/values-eu.yaml'],
  ["not the workspace's", { 'env/prod/values.yaml': 'tag: a' }, 'prod', 'web/values-prod.yaml'],
  ['values.yaml, with no environments', { 'nx-manifests.yaml': '' }, 'default', 'web/values.yaml'],
])('writes into a file that the release reads: %s', async (_, files, environment, file) => {
  const root = writeWorkspace({ ...shop, ...files });
  expect(await set(root, environment, 'tag=1234567')).toEqual({ file, isChanged: true, warnings: [] });
  expect(dataOf(root, `web/${environment}`)).toEqual({ tag: '1234567' });
  expect((await set(root, environment, 'tag=1234567')).isChanged).toBe(false);
});

it.each([
  ['tag.name=x', "'tag' holds a single value from another file"],
  ['image=x', "'image' holds a map from another file"],
  ['env=x', "'env' holds a list from another file"],
  ['ports[port=80].name=x', "'ports' is a list that this file does not have"],
])('refuses %s, which would give a value another shape', async (assignment, message) => {
  const root = writeWorkspace({ ...shop, 'web/values.yaml': `${shop['web/values.yaml']}image: { name: a }` });
  await expect(set(root, 'prod', assignment)).rejects.toThrow(message);
  expect(readTree(root)['web/values-prod.yaml']).toBeUndefined();
});

it('replaces an empty default of any shape, and deletes a map', async () => {
  const root = writeWorkspace({ ...shop, 'web/values.yaml': '{ a: "", b: {}, c: { d: 1 } }' });
  await set(root, 'prod', 'a.name=x', 'b=z', 'c=null');
  expect(readTree(root)['web/values-prod.yaml']).toBe('a:\n  name: x\nb: z\nc: null\n');
});

it('gives a value the type that its key has', async () => {
  const root = writeWorkspace(shop);
  await set(root, 'prod', 'tag=12', 'replicas=3', 'a=true', 'b=1.10', 'c=7304518', 'd=x,y=z', 'e=null');
  expect(readTree(root)['web/values-prod.yaml']).toBe(
    'tag: "12"\nreplicas: 3\na: true\nb: "1.10"\nc: "7304518"\nd: "x,y=z"\ne: null\n',
  );
});

it.each<[Files, string, RegExp]>([
  [{ 'web/values-prod.yaml': 'tag: ENC[AES256_GCM,data:YQ==]\nsops: {}' }, 'tag=a', /encrypted/],
  [
    {
      'nx-manifests.yaml': "environments: { prod: {} }\nvalues: ['{workspaceRoot}/{env}.yaml']",
      'prod.yaml': '',
    },
    'tag=a',
    /api \(prod\) reads prod.yaml too/,
  ],
  [{}, 'env[A].value=y', /'env' is a list that this file does not have/],
  [{}, 'hunter2', /^assignment 2 is not KEY=VALUE/],
])('with %j, refuses %s and writes nothing', async (files, assignment, expected) => {
  const root = writeWorkspace({ ...shop, ...files });
  const before = readTree(root);
  await expect(set(root, 'prod', 'replicas=2', assignment)).rejects.toThrow(expected);
  expect(readTree(root)).toEqual(before);
});

it("keeps a link and its target's mode, and refuses a link to another environment's file", async () => {
  const root = writeWorkspace({ ...shop, 'conf/web.yaml': 'tag: a\n', 'web/values-dev.yaml': '' });
  chmodSync(join(root, 'conf/web.yaml'), 0o660);
  writeLinks(root, { 'web/values-prod.yaml': '../conf/web.yaml', 'web/values-eu.yaml': 'values-dev.yaml' });
  await set(root, 'prod', 'tag=b');
  expect([readTree(root)['conf/web.yaml'], lstatSync(join(root, 'conf/web.yaml')).mode & 0o777]).toEqual([
    'tag: b\n',
    0o660,
  ]);
  await expect(set(root, 'eu', 'tag=b')).rejects.toThrow('web (dev) reads web/values-eu.yaml too');
});

it('warns where a later file overrides the value', async () => {
  const root = writeWorkspace({ ...shop, 'web/env/prod/secrets.yaml': '\ntag: hunter2' });
  const { warnings } = await set(root, 'prod', 'tag=a', 'replicas=2');
  expect(warnings).toMatchObject([
    { code: 'overridden-value', location: { file: 'web/env/prod/secrets.yaml', line: 2 } },
  ]);
});

it('writes values for a plain folder only if layers can read them', async () => {
  const files = { 'web/nx-manifests.yaml': 'directory: k8s', 'web/k8s/a.yaml': configMap('a', 'a: b') };
  await expect(set(writeWorkspace(files), 'default', 'a=b')).rejects.toThrow('no chart and no layers');
  const layered = writeWorkspace({ ...files, 'web/layers/b.yaml': configMap('b', 'a: ${{ values.a }}') });
  expect((await set(layered, 'default', 'a=b')).file).toBe('web/values.yaml');
});
