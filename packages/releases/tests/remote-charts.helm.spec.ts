import { Sandbox, startRegistry } from '@nx-manifests/downloads/testing';
import { inputMatcher, signatureOf } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { configMap, writeFiles, writeWorkspace } from '@nx-manifests/workspace/testing';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { findHelm } from '../../../tools/conformance/helm-runner';
import { downloadAll } from '../src/downloads';
import { dataOf, planOf } from '../src/testing';

const box = new Sandbox();
const helm = (...args) => promisify(execFile)(findHelm(), args, { cwd: box.root, env: box.env });
let registry;
let repositoryUrl: string;

beforeAll(async () => {
  registry = await startRegistry(box);
  await helm('registry', 'login', registry.host, '--plain-http', '--username', 'me', '--password', 's3cret');
  box.write('db/values.yaml', 'size: small');
  box.write('db/templates/db.yaml', configMap('db', 'is: {{ .Chart.Version }} {{ .Values.size }}'));
  for (const version of ['1.0.0', '1.1.0+build.5', '2.0.0']) {
    await helm('package', box.chart('db', [], { version }), '--destination', 'site');
    await helm('push', `site/db-${version}.tgz`, `oci://${registry.host}/team`, '--plain-http');
  }
  await helm('repo', 'index', 'site');
  const files = readdirSync(`${box.root}/site`).map((name) => [
    `/${name}`,
    readFileSync(`${box.root}/site/${name}`),
  ]);
  repositoryUrl = (await box.serve(Object.fromEntries(files))).url;
});

afterAll(() => {
  registry?.stop();
  box.dispose();
});

it.each([
  ['a chart repository', () => `{repository: '${repositoryUrl}', name: db, version: 1.0.0}`],
  ['a registry', () => `oci://${registry.host}/team/db:1.0.0`],
])('gives each environment its own version from %s', async (_, chart) => {
  const root = writeWorkspace({ 'web/values.yaml': 'size: big' });
  const options = { update: false, env: box.env };
  async function deploy(version: string) {
    writeFiles(root, {
      'web/nx-manifests.yaml': `chart: ${chart()}\nenvironments: {dev: {version: '${version}'}, prod: {}}`,
    });
    const { workspace, remotes } = await downloadAll(() => new Workspace(root), options);
    expect(remotes.map(({ error }) => error)).toEqual([undefined, undefined]);
    return [planOf(workspace, 'web/dev'), planOf(workspace, 'web/prod')];
  }
  async function helmData(version: string) {
    return parse(
      (await helm('template', 'web', `site/db-${version}.tgz`, '-f', `${root}/web/values.yaml`)).stdout,
    ).data;
  }

  const before = (await deploy('^1')).map(signatureOf);
  expect(dataOf(root, 'web/dev')).toEqual(await helmData('1.1.0+build.5'));
  expect(dataOf(root, 'web/prod')).toEqual(await helmData('1.0.0'));

  const plans = await deploy('2.0.0');
  expect(dataOf(root, 'web/dev')).toEqual(await helmData('2.0.0'));
  expect(plans.map((plan, index) => signatureOf(plan) === before[index])).toEqual([false, true]);
  const stored = readdirSync(`${root}/.nx-manifests/charts`).map((name) => `.nx-manifests/charts/${name}`);
  expect([...stored, 'nx-manifests.lock'].map((path) => inputMatcher(plans[1].inputs)(path))).toEqual([
    true,
    false,
    false,
  ]);
});
