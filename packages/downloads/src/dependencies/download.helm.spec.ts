import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { findHelm } from '../../../../tools/conformance/helm-runner';
import { legacyLockDigest } from './lock';
import { startRegistry } from '../testing/docker-registry';
import { Sandbox } from '../testing/sandbox';

const box = new Sandbox();
const helmBinary = findHelm();
const helm = (...args) => promisify(execFile)(helmBinary, args, { cwd: box.root, env: box.env });
const lockOf = (file) => readFileSync(`${box.root}/${file}`, 'utf8').replace(/^generated:.*\n/m, '');
const archivesOf = (chart) =>
  box
    .subcharts(chart)
    .filter((name) => name.startsWith('db-'))
    .map((name) => [name, readFileSync(`${box.root}/${chart}/charts/${name}`, 'base64')]);

let registry;
let registryHost: string;
let repositoryUrl: string;
let pointingUrl: string;

beforeAll(async () => {
  registry = await startRegistry(box);
  registryHost = registry.host;
  await helm('registry', 'login', registryHost, '--plain-http', '--username', 'me', '--password', 's3cret');
  for (const version of ['1.0.0', '1.1.0+build.5', '2.0.0']) {
    await helm('package', box.chart('db', [], { version }), '--destination', 'site');
    await helm('push', `site/db-${version}.tgz`, `oci://${registryHost}/team`, '--plain-http');
  }
  await helm('repo', 'index', 'site');
  const files = readdirSync(`${box.root}/site`).map((name) => [
    `/${name}`,
    readFileSync(`${box.root}/site/${name}`),
  ]);
  repositoryUrl = (await box.serve(Object.fromEntries(files))).url;
  const pointing = readFileSync(`${box.root}/site/index.yaml`, 'utf8').replace(
    /db-(\S+)\.tgz/g,
    `oci://${registryHost}/team/db:$1`,
  );
  pointingUrl = (await box.serve({ '/index.yaml': pointing })).url;
  await helm('repo', 'add', 'pointing', pointingUrl);
  await helm('repo', 'add', 'team', repositoryUrl);
  box.chart('lib');
});

afterAll(() => {
  registry?.stop();
  box.dispose();
});

it.each([
  ['a chart repository', 'v2', () => repositoryUrl],
  ['an alias', 'v2', () => '@team'],
  ['a registry', 'v2', () => `oci://${registryHost}/team`],
  ['an index that points to a registry', 'v2', () => pointingUrl],
  ['requirements.yaml', 'v1', () => 'alias:team'],
])('agrees with Helm on the archives and the lock for %s', async (_, apiVersion, repository) => {
  const extras = {
    condition: 'db.on',
    tags: ['ü&'],
    enabled: true,
    'import-values': ['a', { parent: 'p', child: 'c' }],
  };
  const dependencies = [
    { name: 'db', version: '>=1.0.0 <2', repository: repository(), ...extras },
    { name: 'db', version: '2.0.0', repository: repository(), alias: 'next' },
    { name: 'lib', version: '^1', repository: 'file://../lib' },
  ];
  const lock = apiVersion === 'v1' ? 'requirements.lock' : 'Chart.lock';
  for (const chart of ['ours', 'theirs']) {
    rmSync(`${box.root}/${chart}`, { recursive: true, force: true });
    box.chart(chart, apiVersion === 'v1' ? [] : dependencies, { apiVersion });
    if (apiVersion === 'v1') box.write(`${chart}/requirements.yaml`, { dependencies });
  }

  await helm('dependency', 'update', 'theirs', '--plain-http');
  const expected = archivesOf('theirs');
  expect(expected.map(([name]) => name)).toEqual(['db-1.1.0+build.5.tgz', 'db-2.0.0.tgz']);
  expect((await box.downloadAll(['ours'], { update: true }))[0].error).toBeUndefined();
  expect(archivesOf('ours')).toEqual(expected);
  expect(lockOf(`ours/${lock}`)).toBe(lockOf(`theirs/${lock}`));

  await helm('dependency', 'build', 'ours', '--plain-http');
  rmSync(`${box.root}/theirs/charts`, { recursive: true });
  await box.downloadAll(['theirs']);
  expect(archivesOf('theirs')).toEqual(expected);
});

it("accepts Helm 2's digest where Helm does", async () => {
  const dependencies = [{ name: 'db', version: '1.0.0', repository: repositoryUrl }];
  const digest = legacyLockDigest(dependencies);
  box.chart('old', dependencies, { apiVersion: 'v1' });
  box.write('old/requirements.lock', { dependencies, digest });
  expect((await box.downloadAll(['old']))[0].written).toHaveLength(1);
  await helm('dependency', 'build', 'old');
});
