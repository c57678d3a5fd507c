import { plannedChart, undeclaredArchiveWarnings } from '@nx-manifests/render';
import { chartsWithDownloads, describeDownload, downloadCharts, Workspace } from '@nx-manifests/workspace';
import { chart, writeFiles, writeWorkspace } from '@nx-manifests/workspace/testing';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { create } from 'tar';
import { planOf } from '../src/testing';

const ARCHIVE = 'web/charts/db-1.0.0.tgz';

function archive(name, version, annotations?) {
  const cwd = writeWorkspace({ [`${name}/Chart.yaml`]: chart(name, { version, annotations }) });
  return create({ cwd, sync: true, gzip: true }, [name]).read();
}

const entries = { db: ['1.0.0', '2.0.0'].map((version) => ({ name: 'db', version, urls: [version] })) };
const server = createServer(({ url }, response) =>
  response.end(
    url === '/index.yaml' ? JSON.stringify({ apiVersion: 'v1', entries }) : archive('db', url.slice(1)),
  ),
);

let root: string;
let repository: string;

const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@a.test', ...args], { cwd: root }).toString();
const db = (version = '1.0.0', fields = {}) => ({ name: 'db', version, repository, ...fields });
const declare = (...dependencies) => writeFiles(root, { 'web/Chart.yaml': chart('web', { dependencies }) });
const archives = (folder = 'web') => readdirSync(`${root}/${folder}/charts`);

function load() {
  const workspace = new Workspace(root);
  const plan = planOf(workspace);
  return [workspace, plannedChart(workspace, plan.parts[0])] as const;
}
const warnings = () => undeclaredArchiveWarnings(...load());

async function deps(options?) {
  const workspace = new Workspace(root);
  const outcomes = await downloadCharts(workspace, chartsWithDownloads(workspace), options);
  expect(outcomes.flatMap(({ error }) => error ?? [])).toEqual([]);
  return outcomes.flatMap(describeDownload);
}

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  repository = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());
beforeEach(() => {
  root = writeWorkspace({});
  declare(db());
});

it.each([
  ['outside git', () => undefined],
  ['that is untracked', () => git('init', '-q')],
  ['that git ignores', () => [git('init', '-q'), writeFiles(root, { '.gitignore': '*.tgz' })]],
])('warns of a leftover download %s, until deps removes it', async (_, prepare) => {
  prepare();
  await deps();
  expect(warnings()).toEqual([]);
  declare();
  expect(warnings()).toEqual([
    {
      code: 'undeclared-archive',
      message: `no dependency names ${ARCHIVE}: it is rendered here, but not in a fresh clone`,
      location: { file: 'web/Chart.yaml', line: 4 },
      notes: [
        'run `nx-manifests deps` to remove it; to keep it, declare the dependency or commit the archive',
      ],
    },
  ]);
  expect(await deps()).toEqual([`Removed ${ARCHIVE}`]);
  expect([archives(), warnings(), chartsWithDownloads(new Workspace(root))]).toEqual([[], [], []]);
});

it('keeps its record out of the chart and out of git', async () => {
  git('init', '-q');
  await deps();
  expect(git('status', '--porcelain', '-uall')).toBe(`?? web/Chart.yaml\n?? ${ARCHIVE}\n`);
  expect([archives(), load()[1].files]).toEqual([['db-1.0.0.tgz'], []]);
});

it('finds a second version whose alias is gone', async () => {
  declare(db(), db('2.0.0', { alias: 'next' }));
  await deps();
  declare(db());
  expect(warnings().map(({ message }) => message)).toEqual([expect.stringMatching('db-2.0.0.tgz')]);
  expect(await deps()).toEqual(['Removed web/charts/db-2.0.0.tgz']);
});

it('leaves a wrong version to its own warning', async () => {
  await deps();
  declare(db('2.0.0'));
  expect(warnings()).toEqual([]);
});

it('finds a leftover in a library', async () => {
  declare('../lib');
  writeFiles(root, { 'lib/Chart.yaml': chart('lib', { type: 'library', dependencies: [db()] }) });
  await deps();
  writeFiles(root, { 'lib/Chart.yaml': chart('lib', { type: 'library' }) });
  expect(warnings().map(({ location }) => location)).toEqual([{ file: 'lib/Chart.yaml', line: 1 }]);
  await deps();
  expect(archives('lib')).toEqual([]);
});

it('warns of an ignored archive that another tool left, and does not remove it', async () => {
  git('init', '-q');
  declare();
  writeFiles(root, { '.gitignore': 'charts/', [ARCHIVE]: archive('db', '1.0.0') });
  expect(await deps()).toEqual([]);
  expect(warnings()[0].notes[0]).toMatch(/^delete it;/);
});

it.each([false, true])('spares a download that was committed (update: %s)', async (update) => {
  git('init', '-q');
  writeFiles(root, { '.gitignore': '*.tgz' });
  await deps({ update });
  git('add', '-f', 'web');
  git('commit', '-qm', 'Vendor db');
  declare();
  expect(await deps({ update })).toContainEqual(expect.stringMatching(`^Kept ${ARCHIVE}.*git rm`));
  expect([archives(), warnings()]).toEqual([['db-1.0.0.tgz'], []]);
});

it('spares a download where git cannot say whether it is committed', async () => {
  await deps();
  declare();
  writeFiles(root, { '.git': 'damaged' });
  await deps();
  expect(warnings()[0].notes[0]).toMatch(/^delete it;/);
});

it('spares what was vendored by hand, even under the name of a download', async () => {
  git('init', '-q');
  await deps();
  const fork = archive('db', '1.0.0', { description: 'a fork' });
  writeFiles(root, { [ARCHIVE]: fork, 'web/charts/own.tgz': archive('own', '1.0.0') });
  declare();
  expect(await deps()).toEqual([]);
  expect([readFileSync(`${root}/${ARCHIVE}`), warnings()]).toEqual([fork, []]);
});

it('spares a download that is now declared without a repository', async () => {
  await deps();
  declare({ name: 'db', version: '1.0.0' });
  expect([await deps(), warnings()]).toEqual([[], []]);
});
