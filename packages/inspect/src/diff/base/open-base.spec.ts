import { downloadRemoteCharts, Workspace } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  readTree,
  writeFiles,
  writeLinks,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { create } from 'tar';
import { commitAll, diffOf, outline, repository, runGit } from '../testing';

const APP: Files = {
  'a/Chart.yaml': chart('a'),
  'a/values.yaml': 'x: 1\n',
  'a/templates/c.yaml': configMap('c', 'x: {{ .Values.x }}\nfile: {{ .Files.Get "f.txt" | quote }}'),
};
const EDIT = { 'a/values.yaml': 'x: 2\n' };
const CHANGED = { 'a default': ['changed', 'ConfigMap/c data.x -1|+2'] };
const changesIn = async (root: string, base = 'main') => outline(await diffOf(root, { base }));
const under = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

test('leaves the checkout and all of .git as they were, and runs no hook', async () => {
  const root = repository(APP, { ...EDIT, '.git/hooks/post-index-change': '#!/bin/sh\ntouch hooked\n' });
  chmodSync(join(root, '.git/hooks/post-index-change'), 0o755);
  runGit(root, 'config', 'core.splitIndex', 'true');
  const before = readTree(root);
  expect(await changesIn(root)).toEqual(CHANGED);
  expect(readTree(root)).toEqual(before);
});

test('starts at the merge base', async () => {
  const root = repository(APP, { 'a/values.yaml': 'x: 9' });
  commitAll(root);
  runGit(root, 'checkout', '-b', 'topic', 'HEAD~1');
  writeFiles(root, EDIT);
  commitAll(root);
  expect(await changesIn(root)).toEqual(CHANGED);
});

test.each(['--output=x', '-h', '', '^main', 'main..HEAD', 'main:a', 'mian'])(
  'refuses the revision %j',
  async (base) => {
    await expect(diffOf(repository(APP), { base })).rejects.toThrow(`git knows no commit '${base}'`);
  },
);

test('says what a shallow clone must fetch, and that works', async () => {
  const origin = repository(APP, EDIT);
  runGit(origin, 'checkout', '-b', 'topic');
  commitAll(origin);
  const clone = writeWorkspace({});
  runGit(clone, 'clone', '--depth=1', `file://${origin}`, '.');
  const command = 'git fetch --unshallow origin main:refs/remotes/origin/main';
  await expect(changesIn(clone, 'origin/main')).rejects.toMatchObject({
    diagnostic: { code: 'shallow-clone', notes: expect.arrayContaining([`to fetch it, run: ${command}`]) },
  });
  runGit(clone, ...command.split(' ').slice(1));
  expect(await changesIn(clone, 'origin/main')).toEqual(CHANGED);
});

test('a workspace below the root of the repository, which may be new', async () => {
  expect(await changesIn(join(repository(under('k8s', APP), under('k8s', EDIT)), 'k8s'))).toEqual(CHANGED);
  const added = await changesIn(join(repository({}, under('k8s', APP)), 'k8s'));
  expect(added).toEqual({ 'a default': ['added', 'ConfigMap/c added'] });
});

describe('a library', () => {
  const library = { 'Chart.yaml': chart('lib'), 'templates/l.yaml': configMap('l', 'v: 1') };
  const edited = { 'templates/l.yaml': configMap('l', 'v: 2') };
  const user = (path: string) => ({ ...APP, 'a/Chart.yaml': chart('a', { dependencies: [path] }) });
  const expected = { 'a default': ['changed', 'ConfigMap/l data.v -1|+2'] };

  test('outside the workspace', async () => {
    const root = repository(
      { ...under('k8s', user('../../lib')), ...under('lib', library) },
      under('lib', edited),
    );
    expect(await changesIn(join(root, 'k8s'))).toEqual(expected);
  });

  test('outside the repository', async () => {
    const root = join(
      writeWorkspace({ ...under('repo', user('../../lib')), ...under('lib', library) }),
      'repo',
    );
    runGit(root, 'init', '--initial-branch=main');
    commitAll(root);
    writeFiles(root, EDIT);
    expect(await changesIn(root)).toEqual(CHANGED);
    expect(existsSync(join(root, '../lib/Chart.yaml'))).toBe(true);
  });

  test('in a submodule', async () => {
    const root = repository(user('../lib'));
    runGit(root, 'submodule', 'add', repository(library), 'lib');
    commitAll(root);
    expect(await changesIn(root)).toEqual({});
    writeFiles(join(root, 'lib'), edited);
    commitAll(join(root, 'lib'));
    expect(await changesIn(root)).toEqual(expected);
  });
});

test.each<[string, Files, Files]>([
  ['export-ignore', { '.gitattributes': 'a/** export-ignore' }, {}],
  [
    'line ends that a checkout would convert',
    { '.gitattributes': '*.txt eol=crlf', 'a/f.txt': 'a\nb\n' },
    {},
  ],
  ['converted line ends', { '.gitattributes': '*.txt text', 'a/f.txt': 'a\r\nb\r\n' }, {}],
  ['an ignored file of the chart', { '.gitignore': '*.txt' }, { 'a/f.txt': 'local' }],
  [
    'ignored values',
    { '.gitignore': '/env', 'a/templates/y.yaml': configMap('y', 'y: {{ .Values.y }}') },
    { 'env/default/values.yaml': 'y: 5' },
  ],
  ['odd file names', { 'a/"é\n.txt': 'a\r\n', '.gitattributes': '*.txt text' }, {}],
])('%s cause no difference', async (_, files, edits) => {
  expect(await changesIn(repository({ ...APP, ...files }, { ...EDIT, ...edits }))).toEqual(CHANGED);
});

test('reads the base through a filter, and takes no file outside a sparse checkout for removed', async () => {
  const root = repository({ '.gitattributes': 'values.yaml filter=rot', 'b/Chart.yaml': chart('b') });
  for (const way of ['clean', 'smudge']) runGit(root, 'config', `filter.rot.${way}`, 'tr a-z n-za-m');
  writeFiles(root, APP);
  commitAll(root);
  runGit(root, 'sparse-checkout', 'set', 'a');
  writeFiles(root, EDIT);
  expect(await changesIn(root)).toEqual(CHANGED);
});

test('follows symbolic links on each side', async () => {
  const root = repository({ ...APP, 'texts/one': 'one', 'texts/two': 'two' });
  writeLinks(root, { 'a/f.txt': join(root, 'texts/one') });
  commitAll(root);
  expect(await changesIn(root)).toEqual({});
  writeFiles(root, { 'texts/one': 'uno' });
  expect(await changesIn(root)).toEqual({ 'a default': ['changed', 'ConfigMap/c data.file -one|+uno'] });
  writeFiles(root, { 'a/f.txt': null });
  writeLinks(root, { 'a/f.txt': '../texts/two' });
  expect(await changesIn(root)).toEqual({ 'a default': ['changed', 'ConfigMap/c data.file -one|+two'] });
});

describe('downloaded charts', () => {
  function archive(version: string): Buffer {
    const cwd = writeWorkspace({
      'db/Chart.yaml': chart('db', { version }),
      'db/templates/d.yaml': configMap('d', `v: ${version}`),
    });
    create({ cwd, file: join(cwd, 'db.tgz'), gzip: true, sync: true }, ['db']);
    return readFileSync(join(cwd, 'db.tgz'));
  }
  const needing = (version: string, url = 'https://example.com') => ({
    'a/Chart.yaml': chart('a', { dependencies: [{ name: 'db', version, repository: url }] }),
  });
  const lock = (version: string) => ({ 'a/Chart.lock': `dependencies: [{ name: db, version: ${version} }]` });
  const other = (side: string, needs: string) => [
    'failed',
    `${side}: it needs db ${needs}, and a/charts has 1.1.0`,
  ];
  const files = { ...APP, '.gitignore': '*.tgz' };

  test.each<[string, Files, Files, string[]]>([
    ['the same on both sides', needing('1.x'), EDIT, CHANGED['a default']],
    ['a new one', {}, needing('1.x'), ['changed', 'ConfigMap/d added']],
    ['another version at the base', needing('1.0.0'), needing('1.1.0'), other('base', '1.0.0')],
    [
      'another lock at the base',
      { ...needing('1.x'), ...lock('1.0.0') },
      lock('1.1.0'),
      other('base', '1.0.0'),
    ],
    ['an archive that is out of date', needing('1.1.0'), needing('2.0.0'), other('work tree', '2.0.0')],
  ])('%s', async (_, base, edits, expected) => {
    const root = repository({ ...files, ...base }, { ...edits, 'a/charts/db-1.1.0.tgz': archive('1.1.0') });
    expect(await changesIn(root)).toEqual({ 'a default': expected });
  });

  test('are downloaded for the base on request', async () => {
    const index = 'apiVersion: v1\nentries: { db: [{ name: db, version: 1.0.0, urls: [db-1.0.0.tgz] }] }';
    const server = createServer(({ url }, response) =>
      response.end(url === '/index.yaml' ? index : archive('1.0.0')),
    );
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const root = repository(
      { ...files, ...needing('1.0.0', url) },
      { ...needing('1.1.0', url), 'a/charts/db-1.1.0.tgz': archive('1.1.0') },
    );
    const report = await diffOf(root, { download: true }).finally(() => server.close());
    expect(outline(report)).toEqual({ 'a default': ['changed', 'ConfigMap/d data.v -"1.0.0"|+"1.1.0"'] });
    expect(Object.keys(readTree(join(root, 'a/charts')))).toEqual(['db-1.1.0.tgz']);
  });

  test("in the store follow each side's own lock", async () => {
    const archives = new Map(['1.0.0', '1.1.0'].map((version) => [`/db-${version}.tgz`, archive(version)]));
    const entry = (version: string) => `{ name: db, version: ${version}, urls: [db-${version}.tgz] }`;
    const index = `apiVersion: v1\nentries: { db: [${entry('1.1.0')}, ${entry('1.0.0')}] }`;
    const server = createServer(({ url = '' }, response) => response.end(archives.get(url) ?? index));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const root = repository({});
    async function use(version: string): Promise<void> {
      writeFiles(root, {
        'a/nx-manifests.yaml': `chart: { repository: '${url}', name: db, version: ${version} }`,
      });
      await downloadRemoteCharts(new Workspace(root), [{ repository: url, name: 'db', version }]);
    }
    const expected = { 'a default': ['changed', 'ConfigMap/d data.v -"1.0.0"|+"1.1.0"'] };
    try {
      await use('1.0.0');
      commitAll(root);
      writeFiles(root, { 'nx-manifests.lock': null });
      await use('1.1.0');
      expect(await changesIn(root)).toEqual(expected);

      const old = Object.keys(readTree(root)).find((file) => file.includes('db-1.0.0-'))!;
      writeFiles(root, { [old]: null });
      const before = readTree(root);
      expect((await diffOf(root)).pairs[0]?.errors).toMatchObject([
        { side: 'base', notes: [expect.stringContaining('--download')] },
      ]);
      expect(outline(await diffOf(root, { download: true }))).toEqual(expected);
      expect(readTree(root)).toEqual(before);
    } finally {
      server.close();
    }
  });
});
