import { chartAt, chartYaml } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

// No environments are declared. Each test goes on from the one before.
const workspace = TestWorkspace.withNx({
  'nx-manifests.yaml': 'values: ["{workspaceRoot}/env/{env}/{app}.yaml"]\n',
  ...chartAt('apps/web', 'web', ['../../libs/db']),
  ...chartAt('libs/db', 'db'),
  ...chartAt('team1/cache', 'cache'),
  'apps/web/values.yaml': 'size: base\ndb: { size: null }\n',
  'env/dev/web.yaml': 'size: dev\n',
  'env/prod/web.yaml': 'size: prod\n',
});

beforeAll(() => expect(workspace.cli('render').status).toBe(0));

test.each<[string, Record<string, string | null>, string[]?]>([
  ['an environment goes', { 'env/prod/web.yaml': null }],
  ['the last environment gives way to default', { 'env/dev/web.yaml': null }, ['manifests-default']],
  ['a namesake renames an app', chartAt('team2/cache', 'cache')],
  [
    'the namesake gives the name back',
    { 'team2/cache/Chart.yaml': chartYaml('store') },
    ['manifests-default'],
  ],
  ['a library loses its last user, and is an app', { 'apps/web/Chart.yaml': chartYaml('web') }],
  ['an app goes', { team2: null }],
])('nx affected leaves what a full render would when %s', (_, change, targets = ['manifests']) => {
  workspace.commit();
  const before = workspace.tree('dist');
  workspace.write(change);
  expect(workspace.nx('affected', '-t', ...targets, '--base=HEAD')).toMatchObject({ status: 0 });
  expect(workspace.tree('dist')).not.toEqual(before);
  expect(workspace.cli('render', '--check')).toMatchObject({ status: 0 });
});

test('an edit to one Chart.yaml still selects that app alone', () => {
  workspace.commit();
  workspace.write({ 'apps/web/Chart.yaml': chartYaml('web', [], 'description: new\n') });
  const run = workspace.nx('affected', '-t', 'manifests', '--base=HEAD');
  expect(run.all).toEqual(['web:manifests', 'web:manifests-default']);
  expect(run.output).not.toContain('also rendered');
});
