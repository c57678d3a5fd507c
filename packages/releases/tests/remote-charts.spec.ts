import { Sandbox } from '@nx-manifests/downloads/testing';
import { inputMatcher, signatureOf } from '@nx-manifests/render';
import { storedArchiveOf, Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeFiles, writeWorkspace } from '@nx-manifests/workspace/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { catalogOf } from '../src/catalog';
import { downloadAll, downloadForReleases } from '../src/downloads';
import { dataOf, planOf, render, renderAll } from '../src/testing';

const SETTINGS = 'web/nx-manifests.yaml';
const ORIGIN = 'https://charts.example.com';
const TEMPLATE = configMap(
  'db',
  'is: {{ .Chart.Name }} {{ .Chart.Version }} {{ .Values.size | default "bare" }}',
);

let box: Sandbox;
beforeEach(() => {
  box = new Sandbox();
  box.write('packaging/db/templates/db.yaml', TEMPLATE);
});
afterEach(() => box.dispose());

const remote = (version: string, repository = ORIGIN) =>
  `chart: {repository: '${repository}', name: db, version: '${version}'}`;
const copy = (folder: string, version: string) => ({
  [`${folder}/Chart.yaml`]: chart('db', { version }),
  [`${folder}/templates/db.yaml`]: TEMPLATE,
});

describe("a mirror's folder", () => {
  const mirror = () => ({
    'nx-manifests.yaml': `mirrors: {'${ORIGIN}': vendor}\nenvironments: {prod: {}}`,
    ...copy('vendor/db', '1.0.0'),
    ...copy('vendor/db-1.1.0', '1.1.0'),
    'vendor/db/values-prod.yaml': 'size: unwanted',
    'vendor/db-1.2.0.tgz': box.archive('db', '1.2.0'),
  });
  const asApp = (version: string) => ({ [SETTINGS]: remote(version) });
  const asDependency = (version: string) => ({
    'web/Chart.yaml': chart('web', {
      dependencies: [{ name: 'db', alias: 'store', version, repository: ORIGIN }],
    }),
  });

  describe.each([
    ['db', asApp],
    ['store', asDependency],
  ])('for the chart %s', (name, app) => {
    it.each([
      ['^1', '1.2.0', 0],
      ['<1.2', '1.1.0', 0],
      ['1.0.0', '1.0.0', 0],
      ['3.0.0', '1.0.0', 1],
    ])('answers %s with %s', (range, version, warnings) => {
      const root = writeWorkspace({ ...mirror(), ...app(range) });
      expect(dataOf(root)).toEqual({ is: `${name} ${version} bare` });
      expect(render(root).warnings.filter((text) => text.includes('but vendor/db is 1.0.0'))).toHaveLength(
        warnings,
      );
      expect(new Workspace(root).apps.map((each) => each.name)).toEqual(['web']);
    });

    it.each([
      ['1.2.0', [true, true, false]],
      ['^1', [true, true, true]],
    ])('has among its inputs what decides the choice for %s', (version, expected) => {
      const { inputs } = planOf(new Workspace(writeWorkspace({ ...mirror(), ...app(version) })));
      const paths = ['vendor/db-1.2.0.tgz', 'vendor/db/Chart.yaml', 'vendor/db-1.3.0.tgz'];
      expect(paths.map((path) => inputMatcher(inputs)(path))).toEqual(expected);
    });
  });
});

it('renders an archive by its path, with flat values', () => {
  const files = {
    [SETTINGS]: 'chart: ../db.tgz',
    'db.tgz': box.archive('db', '1.0.0'),
    'web/values.yaml': 'size: big',
  };
  expect(dataOf(files)).toEqual({ is: 'db 1.0.0 big' });
});

describe('the store', () => {
  const deps = async (root: string, options?) => {
    const { remotes, dependencies } = await downloadAll(() => new Workspace(root), options);
    return [...remotes, ...dependencies].flatMap(({ error }) => error?.code ?? []);
  };
  const lockOf = (root: string) => parse(readFileSync(join(root, 'nx-manifests.lock'), 'utf8')).charts;
  const versionsOf = (root: string) => lockOf(root).map(({ version }) => version);

  it('keeps a range at its pinned version until an update', async () => {
    const server = await box.serve(box.repository('1.0.0'));
    const root = writeWorkspace({ [SETTINGS]: remote('^1', server.url) });
    expect(render(root).error).toContain('run `nx-manifests deps`');
    expect(await deps(root)).toEqual([]);

    Object.assign(server.routes, box.repository('1.0.0', '1.1.0'));
    writeFiles(root, { '.nx-manifests': null });
    const expected = storedArchiveOf(new Workspace(root), {
      repository: server.url,
      name: 'db',
      version: '^1',
    });
    await deps(root);
    expect(planOf(new Workspace(root)).release.sources).toMatchObject([{ chart: expected }]);
    expect(dataOf(root)).toEqual({ is: 'db 1.0.0 bare' });
    server.requests.length = 0;
    await deps(root);
    expect(server.requests).toEqual([]);

    const before = signatureOf(planOf(new Workspace(root)));
    await deps(root, { update: true });
    expect(signatureOf(planOf(new Workspace(root)))).not.toBe(before);
    expect(dataOf(root)).toEqual({ is: 'db 1.1.0 bare' });
    expect(readdirSync(join(root, '.nx-manifests/charts'))).toHaveLength(1);
  });

  it('is named where it is declared, and its files without the digest', async () => {
    box.write('packaging/db/templates/check.yaml', '{{ if .Values.fails }}{{ fail "no" }}{{ end }}');
    const server = await box.serve(box.repository('1.0.0'));
    const root = writeWorkspace({ [SETTINGS]: `name: web\n${remote('1.0.0', server.url)}` });
    expect(render(root).error).toContain(`has not been downloaded\n  ${SETTINGS}:2`);
    await deps(root);
    expect([...renderAll(root, 'return')[0].files.values()][0]).toContain('# Source: db/templates/db.yaml\n');
    const { error } = render(root, 'web', { set: ['fails=true'] });
    expect(error).toContain(' db-1.0.0.tgz/db/templates/check.yaml:1');
  });

  it('refuses an archive that differs from the lock, on the server or on disk', async () => {
    const server = await box.serve(box.repository('1.0.0'));
    const root = writeWorkspace({ [SETTINGS]: `chart: ${server.url}/db-1.0.0.tgz` });
    await deps(root);
    expect(dataOf(root)).toEqual({ is: 'db 1.0.0 bare' });
    const lock = lockOf(root);
    const other = (server.routes['/db-1.0.0.tgz'] = box.archive('db', '1.0.0', { description: 'changed' }));
    writeFiles(root, {
      [`.nx-manifests/charts/${readdirSync(join(root, '.nx-manifests/charts'))[0]}`]: other,
    });
    expect(render(root).error).toContain('does not have the digest');
    expect([await deps(root), await deps(root, { update: true })]).toEqual([
      ['digest-mismatch'],
      ['digest-mismatch'],
    ]);
    expect(lockOf(root)).toEqual(lock);
  });

  it('downloads from a mirror, and locks the original address', async () => {
    const mirror = await box.serve(box.repository('1.0.0'));
    const original = await box.serve();
    const root = writeWorkspace({
      'nx-manifests.yaml': `mirrors: {'${original.url}': '${mirror.url}'}`,
      [SETTINGS]: remote('1.0.0', original.url),
      'api/Chart.yaml': chart('api', {
        dependencies: [{ name: 'db', version: '^1', repository: original.url }],
      }),
    });
    expect(await deps(root, { update: true })).toEqual([]);
    expect(original.requests).toEqual([]);
    expect(lockOf(root)).toMatchObject([{ repository: original.url }]);
    expect(readFileSync(join(root, 'api/Chart.lock'), 'utf8')).toContain(`repository: ${original.url}\n`);
  });

  it('loses nothing to a second run, and drops an entry only when all releases are known', async () => {
    const { url } = await box.serve(box.repository('1.0.0', '2.0.0'));
    const root = writeWorkspace({
      [SETTINGS]: remote('1.0.0', url),
      'api/nx-manifests.yaml': remote('2.0.0', url),
    });
    const { releases } = catalogOf(new Workspace(root));
    await Promise.all(releases.map((release) => downloadForReleases(new Workspace(root), [release])));
    expect(versionsOf(root)).toEqual(['1.0.0', '2.0.0']);

    writeFiles(root, { 'api/nx-manifests.yaml': 'chart: [' });
    await deps(root);
    expect(versionsOf(root)).toEqual(['1.0.0', '2.0.0']);
    writeFiles(root, { api: null });
    await deps(root);
    expect(versionsOf(root)).toEqual(['1.0.0']);
  });
});
