import { chartAt, configMap } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

// Each test goes on from the one before, with one daemon.
const workspace = TestWorkspace.withNx({
  '.gitignore': 'node_modules\n.nx\ndist\nvalues-local.yaml\n',
  ...chartAt('apps/web', 'web'),
  'apps/web/project.json': '{ "name": "web", "targets": { "deploy": { "dependsOn": ["manifests"] } } }',
  'shared/a.yaml': 'size: a\n',
  'shared/b.yaml': 'size: b\n',
});
workspace.env['NX_DAEMON'] = 'true';
workspace.link('apps/web/values-prod.yaml', '../../shared/a.yaml');

function shownAfter(...args: string[]) {
  expect(workspace.nx('run-many', '-t', ...args)).toMatchObject({ status: 0 });
  return workspace.shown();
}

test('a link is pointed elsewhere, and the cache is back for the runs after', () => {
  expect(shownAfter('manifests')).toEqual({ 'prod/web': 'a' });
  workspace.commit();
  workspace.git('switch', '--create', 'other');
  workspace.link('apps/web/values-prod.yaml', '../../shared/b.yaml');
  expect(shownAfter('manifests')).toEqual({ 'prod/web': 'b' });
  shownAfter('manifests');
  expect(workspace.nx('run', 'web:manifests').cached).toEqual(['web:manifests-prod']);
});

test('a branch differs in a link, and the render is only a prerequisite', () => {
  workspace.commit();
  workspace.git('switch', 'main');
  expect(shownAfter('deploy')).toEqual({ 'prod/web': 'a' });
});

test('a new link adds an environment', () => {
  shownAfter('manifests');
  workspace.link('apps/web/values-dev.yaml', '../../shared/b.yaml');
  expect(shownAfter('manifests', '--set', 'other=1')).toEqual({ 'dev/web': 'b', 'prod/web': 'a' });
});

test('a file that git ignores adds an environment, and takes it away', () => {
  shownAfter('manifests');
  workspace.write({ 'apps/web/values-local.yaml': 'size: mine\n' });
  expect(shownAfter('manifests')).toEqual({ 'dev/web': 'b', 'local/web': 'mine', 'prod/web': 'a' });
  shownAfter('manifests');
  workspace.write({ 'apps/web/values-local.yaml': null });
  expect(shownAfter('manifests')).toEqual({ 'dev/web': 'b', 'prod/web': 'a' });
});

test.each(['manifests -c local', 'manifests-local'])('-t %s names the cause once, and then works', (line) => {
  workspace.write({ 'apps/web/values-local.yaml': null });
  // The run after a refresh infers once more by itself.
  for (let run = 0; run < 2; run++) shownAfter('manifests');
  workspace.write({ dist: null, 'apps/web/values-local.yaml': 'size: mine\n' });
  expect(workspace.nx('run-many', '-t', ...line.split(' '))).toMatchObject({
    status: 1,
    output: expect.stringContaining("Nx's daemon had missed a change"),
  });
  expect(shownAfter(...line.split(' '))).toEqual({ 'local/web': 'mine' });
});

test('an app whose settings are a new link is named once, and then rendered', () => {
  workspace.write({
    ...chartAt('libs/service', 'service'),
    'shared/app.yaml': 'chart: ../../libs/service\n',
    'apps/twin/values.yaml': '',
  });
  shownAfter('manifests');
  workspace.link('apps/twin/nx-manifests.yaml', '../../shared/app.yaml');
  expect(workspace.nx('run-many', '-t', 'manifests')).toMatchObject({
    status: 1,
    output: expect.stringMatching(/daemon had missed[^]*apps\/twin\/nx-manifests.yaml/),
  });
  expect(shownAfter('manifests')).toMatchObject({ 'default/twin': 'base' });
});

test("no time zone gets another's result", () => {
  workspace.write({
    dist: null,
    'apps/web/templates/config.yaml': configMap('web', 'toDate "2006-01-02" "1970-01-02" | unixEpoch'),
  });
  for (const [zone, seconds] of [
    ['UTC', 86400],
    ['Asia/Tokyo', 54000],
    ['UTC', 86400],
  ] as const) {
    workspace.env['TZ'] = zone;
    expect(shownAfter('manifests-prod')).toEqual({ 'prod/web': String(seconds) });
  }
});
