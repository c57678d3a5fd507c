import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Sandbox } from '../testing/sandbox';

let box: Sandbox;
let server;
const db = (version, fields = {}) => ({ name: 'db', version, repository: server.url, ...fields });
const lockText = () => readFileSync(`${box.root}/app/Chart.lock`, 'utf8');
const publish = (...versions) => Object.assign(server.routes, box.repository(...versions));

beforeEach(async () => {
  box = new Sandbox();
  server = await box.serve(box.repository('1.9.0', '1.10.0', '1.11.0-rc.1', '2.0.0+a', '2.0.0+b'));
});
afterEach(() => box.dispose());

it.each([
  ['^1.0.0', '1.10.0'],
  ['1.9.0', '1.9.0'],
  ['~1.11.0-0', '1.11.0-rc.1'],
  ['2.0.0+b', '2.0.0+b'],
  [undefined, '2.0.0+a'],
])('takes %s to mean %s', async (range, version) => {
  const app = box.chart('app', [db(range)]);
  const file = `${app}/charts/db-${version}.tgz`;
  expect(await box.download()).toEqual({ chartDirectory: app, written: [file], kept: [], removed: [] });
  expect(readFileSync(file)).toEqual(server.routes[`/db-${version}.tgz`]);
  expect(readdirSync(app)).toEqual(['Chart.yaml', 'charts']);
});

it('fetches what many charts need once, and goes on after one fails', async () => {
  box.chart('a', [db('^1')]);
  box.chart('b', [db('^7')]);
  box.chart('c', [db('1.10.0', { repository: `${server.url}/` }), db('1.x', { alias: 'again' })]);
  const events = [];
  const outcomes = await box.downloadAll(['a', 'b', 'c'], { onProgress: ({ kind }) => events.push(kind) });
  expect(outcomes.map(({ written }) => written.length)).toEqual([1, 0, 1]);
  expect(outcomes[1].error).toEqual({
    code: 'version-not-found',
    message: `dependency 'db': ${server.url} has no version that matches ^7`,
    location: { file: `${box.root}/b/Chart.yaml`, line: 6 },
    notes: ['the newest are 2.0.0+a, 2.0.0+b, 1.11.0-rc.1, 1.10.0, 1.9.0'],
  });
  expect(server.requests.map(({ url }) => url)).toEqual(['/index.yaml', '/db-1.10.0.tgz']);
  expect(events).toEqual(['index', 'download']);
});

it.each([
  ['an archive fits', () => box.write('app/charts/any-name.tgz', box.archive('db', '1.9.0')), {}],
  ['a folder fits', () => box.chart('app/charts/db'), {}],
  ['a workspace chart stands in', () => undefined, { isProvided: () => true }],
])('uses no network when %s', async (_, prepare, options) => {
  box.chart('app', [db('^1')]);
  prepare();
  const { written, removed, error } = await box.download(options);
  expect([written, removed, error, server.requests]).toEqual([[], [], undefined, []]);
});

it('replaces outdated and damaged archives, and leaves other charts alone', async () => {
  box.chart('app', [db('1.9.0'), db('1.10.0', { alias: 'next' })]);
  box.write('app/charts/db-0.1.0.tgz', box.archive('db', '0.1.0'));
  box.write('app/charts/db-1.9.0.tgz', 'cut short');
  box.write('app/charts/db-tools-1.0.0.tgz', box.archive('db-tools', '1.0.0'));
  expect((await box.download()).written).toHaveLength(2);
  expect(box.subcharts()).toEqual(['db-1.10.0.tgz', 'db-1.9.0.tgz', 'db-tools-1.0.0.tgz']);
});

it('never removes a folder', async () => {
  box.chart('app', [db('1.9.0')]);
  box.chart('app/charts/db');
  expect((await box.download()).error.message).toMatch('this folder holds db 1.0.0');
  expect(box.subcharts()).toEqual(['db']);
});

it('refuses two different charts that would share a file', async () => {
  const other = await box.serve({
    '/index.yaml': 'apiVersion: v1\nentries: {db: [{version: 1.9.0, urls: [a.tgz]}]}',
    '/a.tgz': box.archive('db', '1.9.0', { description: 'a fork' }),
  });
  box.chart('app', [db('1.9.0'), db('1.9.0', { alias: 'fork', repository: other.url })]);
  expect((await box.download()).error.code).toBe('dependency-clash');
});

describe('a faulty repository or dependency changes no file', () => {
  const index = (entry) =>
    JSON.stringify({ apiVersion: 'v1', entries: { db: [{ version: '1.9.0', ...entry }] } });
  it.each([
    ['digest-mismatch', () => ({ '/db-1.9.0.tgz': server.routes['/db-1.10.0.tgz'] }), {}],
    ['invalid-archive', () => ({ '/index.yaml': index({ urls: ['db-1.10.0.tgz'] }) }), {}],
    ['invalid-archive', () => ({ '/index.yaml': index({ urls: ['index.yaml'] }) }), {}],
    [
      'download-failed',
      () => ({ '/index.yaml': index({ urls: [`file://${box.root}/app/Chart.yaml`] }) }),
      {},
    ],
    ['download-failed', () => ({ '/index.yaml': undefined }), {}],
    ['invalid-index', () => ({ '/index.yaml': '<html>Sign in</html>' }), {}],
    ['chart-not-found', () => ({ '/index.yaml': index({ version: '../../1.9.0', urls: ['a'] }) }), {}],
    ['chart-not-found', () => ({}), { name: 'other' }],
    ['invalid-chart', () => ({}), { name: '../db' }],
    ['dependency-version', () => ({}), { version: 'latest' }],
    ['unknown-repository', () => ({}), { repository: '@absent' }],
    ['unknown-repository', () => ({}), { repository: 'stable' }],
  ])('%s (%#)', async (code, routes, fields) => {
    Object.assign(server.routes, routes());
    box.chart('app', [db('1.9.0', { alias: 'first', ...fields })]);
    box.write('app/charts/db-0.1.0.tgz', box.archive('db', '0.1.0'));
    expect((await box.download({ update: true })).error.code).toBe(code);
    expect(box.subcharts()).toEqual(['db-0.1.0.tgz']);
    expect(existsSync(`${box.root}/app/Chart.lock`)).toBe(false);
  });
});

describe('locks', () => {
  beforeEach(async () => {
    box.chart('lib');
    box.chart('app', [db('^1'), { name: 'lib', version: '*', repository: 'file://../lib' }]);
    await box.download({ update: true });
  });

  it('pins every dependency', () => {
    expect(lockText().split('digest:')[0]).toBe(
      `dependencies:\n- name: db\n  repository: ${server.url}\n  version: 1.10.0\n` +
        '- name: lib\n  repository: file://../lib\n  version: 1.0.0\n',
    );
  });

  it('holds until the next update', async () => {
    publish('1.10.0', '1.12.0');
    box.write('app/charts/db-1.10.0.tgz', box.archive('db', '1.12.0'));
    await box.download();
    expect(readFileSync(`${box.root}/app/charts/db-1.10.0.tgz`)).toEqual(box.archive('db', '1.10.0'));
    await box.download({ update: true });
    expect(box.subcharts()).toEqual(['db-1.12.0.tgz']);
    expect(lockText()).toMatch('version: 1.12.0');
  });

  it('is not written again when nothing has changed', async () => {
    expect(await box.download({ update: true })).toMatchObject({ written: [], kept: [expect.any(String)] });
  });

  it('is an error once the dependencies change', async () => {
    box.chart('app', [db('^2'), { name: 'lib', version: '*', repository: 'file://../lib' }]);
    expect((await box.download()).error).toMatchObject({
      code: 'stale-lock',
      message: 'Chart.lock is out of sync with the dependencies in Chart.yaml',
    });
  });

  it('is replaced by an update if it cannot be read', async () => {
    box.write('app/Chart.lock', 'digest: [\n');
    expect((await box.download()).error.code).toBe('invalid-yaml');
    await box.download({ update: true });
    expect((await box.download()).error).toBeUndefined();
  });

  it('tells an update which archives are left over from a removed dependency', async () => {
    box.chart('app');
    box.write('app/charts/own.tgz', box.archive('own', '1.0.0'));
    await box.download({ update: true });
    expect(box.subcharts()).toEqual(['own.tgz']);
  });

  it('knows the URL of an alias where Helm does not', async () => {
    box.storeRepositories({ name: 'team', url: server.url });
    box.chart('app', [db('1.9.0', { repository: 'alias:team' })]);
    await box.download({ update: true });
    box.storeRepositories();
    box.write('app/charts/db-1.9.0.tgz', '');
    expect((await box.download()).written).toEqual([`${box.root}/app/charts/db-1.9.0.tgz`]);
  });
});
