import { startChartRepository } from './support/chart-repository';
import { chartYaml, configMap, SYSTEM, tasks } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';
import { startServer, type Server } from './support/server';

let server: Server;
afterEach(() => server.stop());

/** Two apps over a library that has a remote dependency. */
function withRemoteDependency(url: string) {
  return {
    ...SYSTEM,
    '.gitignore': 'node_modules\n.nx\ndist\n*.tgz\n',
    'libs/base/Chart.yaml': SYSTEM['libs/base/Chart.yaml'].replace(
      '[]',
      `[{ name: remote, version: 1.x, repository: "${url}" }]`,
    ),
    'libs/base/templates/_size.tpl': '{{ define "base.size" }}{{ include "remote.word" . }}{{ end }}',
  };
}

test('chart-deps downloads once, before the render is hashed', async () => {
  server = await startChartRepository();
  const workspace = TestWorkspace.withNx(withRemoteDependency(server.url));
  const runAll = () => workspace.nx('run-many', '-t', 'manifests');
  expect(runAll()).toMatchObject({ status: 0, rendered: tasks(['api', 'solo', 'web'], ['dev', 'prod']) });
  expect(workspace.read('dist/manifests/prod/web/configmap-web.yaml')).toContain('"fetched"');
  expect(runAll()).toMatchObject({ status: 0, rendered: [] });
  expect(server.requests()).toEqual(['GET /index.yaml', 'GET /remote-1.0.0.tgz']);

  workspace.commit();
  workspace.write({ 'libs/base/values-prod.yaml': 'size: large\n' });
  const affected = workspace.nx('affected', '-t', 'manifests-dev', 'manifests-prod', '--base=HEAD');
  expect(affected).toMatchObject({ rendered: tasks(['api', 'web'], ['prod']), cached: [] });
});

test('deps downloads what render lacks, unless a workspace chart stands in', async () => {
  server = await startChartRepository();
  const workspace = new TestWorkspace(withRemoteDependency(server.url));
  expect(workspace.cli('render')).toMatchObject({
    status: 1,
    output: expect.stringContaining('nx-manifests deps'),
  });
  expect(workspace.cli('deps', '--update')).toMatchObject({
    status: 0,
    output: expect.stringContaining('Wrote libs/base/charts/remote-1.0.0.tgz'),
  });
  expect(workspace.read('libs/base/Chart.lock')).toContain('version: 1.0.0');
  expect(workspace.cli('render', 'web', '--stdout').output).toContain('"fetched"');

  workspace.write({
    'nx-manifests.yaml': 'linkWorkspaceCharts: true\n',
    'libs/remote/Chart.yaml': chartYaml('remote', [], 'type: library\n'),
    'libs/remote/templates/_word.tpl': '{{ define "remote.word" }}linked{{ end }}',
  });
  expect(workspace.cli('deps').output).toBe('No chart has remote dependencies.\n');
  expect(workspace.cli('render', 'web', '--stdout').output).toContain('"linked"');
});

test('deps removes what it downloaded for a dependency that is gone', async () => {
  server = await startChartRepository();
  const workspace = new TestWorkspace(withRemoteDependency(server.url));
  workspace.cli('deps');
  workspace.commit();
  workspace.write({ 'libs/base/Chart.yaml': SYSTEM['libs/base/Chart.yaml'] });
  expect(workspace.cli('deps')).toMatchObject({
    status: 0,
    output: 'Removed libs/base/charts/remote-1.0.0.tgz\nNo chart has remote dependencies.\n',
  });
});

test('deps takes an archive with a stale digest once it is accepted', async () => {
  server = await startChartRepository();
  const urls = [`${server.url}/remote-1.0.0.tgz`];
  const entry = { name: 'remote', version: '1.0.0', digest: 'a'.repeat(64), urls };
  const index = JSON.stringify({ apiVersion: 'v1', entries: { remote: [entry] } });
  const stale = await startServer(new TestWorkspace({ 'index.yaml': index }).root);
  try {
    const workspace = new TestWorkspace(withRemoteDependency(stale.url));
    const refusal = workspace.cli('deps');
    expect(refusal).toMatchObject({ status: 1, output: expect.stringContaining(entry.digest) });
    expect(workspace.cli('deps', '--accept-digest', 'yes')).toMatchObject({
      status: 2,
      output: expect.stringContaining('64 hex digits'),
    });
    const advised = /`nx-manifests (deps --accept-digest \S+)`/.exec(refusal.output)[1];
    expect(workspace.cli(...advised.split(' '))).toMatchObject({
      status: 0,
      output: expect.stringContaining('Wrote libs/base/charts/remote-1.0.0.tgz'),
    });
  } finally {
    await stale.stop();
  }
});

test('a second clone at another path takes everything from a remote cache', async () => {
  server = await startServer(new TestWorkspace().root);
  const files = { ...SYSTEM, 'apps/solo/templates/random.yaml': configMap('random', 'randAlphaNum 20') };
  const clones = [TestWorkspace.withNx(files), TestWorkspace.withNx(files)];
  const runs = clones.map((clone) => {
    clone.env['NX_SELF_HOSTED_REMOTE_CACHE_SERVER'] = server.url;
    return clone.nx('run-many', '-t', 'manifests');
  });
  const all = tasks(['api', 'solo', 'web'], ['dev', 'prod']);
  expect(runs).toMatchObject([
    { status: 0, rendered: all },
    { status: 0, rendered: [], cached: all },
  ]);
  expect(clones[0].run('diff', '-r', 'dist', `${clones[1].root}/dist`)).toEqual({ status: 0, output: '' });
});
