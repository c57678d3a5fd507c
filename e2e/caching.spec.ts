import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chartYaml, configMap, SYSTEM, tasks } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const ALL = tasks(['api', 'solo', 'web'], ['dev', 'prod']);

function shown(workspace: TestWorkspace, environment: string, app: string) {
  return /shown: "(.*)"/.exec(
    workspace.read(`dist/manifests/${environment}/${app}/configmap-${app}.yaml`),
  )?.[1];
}

// Each test goes on from the state that the one before left, since a cold run of Nx takes seconds.
describe('only what a change affects is rendered again', () => {
  const workspace = TestWorkspace.withNx(SYSTEM);
  const runAll = (...flags: string[]) => workspace.nx('run-many', '-t', 'manifests', ...flags);

  test('the first run renders everything, and the second nothing', () => {
    expect(runAll()).toMatchObject({ status: 0, rendered: ALL });
    expect(shown(workspace, 'prod', 'web')).toBe('small');
    expect(runAll()).toMatchObject({ status: 0, rendered: [], cached: ALL });
  });

  test('new prod values in a grandparent library: prod of its apps, and nx affected selects the same', () => {
    workspace.commit();
    workspace.write({ 'libs/base/values-prod.yaml': 'size: large\n' });
    const expected = tasks(['api', 'web'], ['prod']);
    expect(runAll().rendered).toEqual(expected);
    expect([shown(workspace, 'dev', 'web'), shown(workspace, 'prod', 'web')]).toEqual(['small', 'large']);
    const affected = workspace.nx('affected', '-t', 'manifests-prod', 'manifests-dev', '--base=HEAD');
    expect(affected).toMatchObject({ rendered: [], cached: expected });
  });

  test("a library's template: all environments of its apps, and nx affected selects the same", () => {
    workspace.commit();
    workspace.write({ 'libs/platform/templates/_size.tpl': '{{ define "base.size" }}fixed{{ end }}' });
    const expected = tasks(['web'], ['dev', 'prod']);
    expect(runAll().rendered).toEqual(expected);
    expect(shown(workspace, 'dev', 'web')).toBe('fixed');
    expect(workspace.nx('affected', '-t', 'manifests', '--base=HEAD').cached).toEqual(expected);
  });

  test('deleted output comes back from the cache', () => {
    workspace.write({ dist: null });
    expect(runAll()).toMatchObject({ rendered: [], cached: ALL });
    expect(shown(workspace, 'prod', 'api')).toBe('large');
  });

  test('a file that git ignores is an input', () => {
    workspace.write({ 'apps/solo/.gitignore': 'values-dev.yaml\n' });
    runAll();
    workspace.write({ 'apps/solo/values-dev.yaml': 'size: local\n' });
    expect(runAll().rendered).toEqual(['solo:manifests-dev']);
    expect(shown(workspace, 'dev', 'solo')).toBe('local');
  });

  test('--set and the content of a -f file are inputs', () => {
    const runSolo = (...flags: string[]) => workspace.nx('run', 'solo:manifests', ...flags).rendered.length;
    expect(runSolo('--set', 'size={a,b}', '--set', 'other=1')).toBe(2);
    expect(shown(workspace, 'prod', 'solo')).toBe('[a b]');
    for (const [size, renders] of [
      ['one', 2],
      ['two', 2],
      ['one', 0],
    ]) {
      workspace.write({ 'extra.yaml': `size: ${size}\n` });
      expect(runSolo('-f', 'extra.yaml')).toBe(renders);
      expect(shown(workspace, 'prod', 'solo')).toBe(size);
    }
  });

  test('a render that reads secrets is never cached', () => {
    workspace.write({
      'apps/api/env/prod/secrets.yaml': 'size: hunter2\n',
      'secrets.yaml': 'size: hunter3\n',
    });
    for (let run = 0; run < 2; run++) {
      expect(runAll().rendered).toEqual(['api:manifests-prod']);
      expect(workspace.nx('run', 'solo:manifests-dev', '-f', 'secrets.yaml').rendered).toHaveLength(1);
    }
    expect(shown(workspace, 'prod', 'api')).toBe('hunter2');
    expect(workspace.run('grep', '-r', 'hunter', '.nx')).toEqual({ status: 1, output: '' });
  });

  test('an app with no resources has an empty folder, also from the cache', () => {
    for (const template of ['', configMap('solo'), '']) {
      workspace.write({ 'apps/solo/templates/config.yaml': template });
      expect(workspace.nx('run', 'solo:manifests-prod').status).toBe(0);
      expect(workspace.has('dist/manifests/prod/solo/configmap-solo.yaml')).toBe(template !== '');
    }
  });

  test("a deleted app's output goes, though no task renders", () => {
    workspace.write({ 'apps/api': null, 'dist/manifests/README.md': 'kept' });
    expect(workspace.nx('run', 'web:manifests').rendered).toEqual([]);
    expect(
      ['prod/api', 'prod/web', 'README.md'].map((path) => workspace.has(`dist/manifests/${path}`)),
    ).toEqual([false, true, true]);
  });
});

test('a parent is an input only of the renders that inherit from it', () => {
  const parent = (size: string) => `apiVersion: v1\nkind: ConfigMap\ndata: { shown: ${size} }\n`;
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    'libs/base/layers/lib/cronjob.yaml': parent('a'),
    'libs/base/layers/lib/other.yaml': parent('a'),
    'apps/web/layers/job.yaml': '$from: [cronjob]\nmetadata: { name: job }\n',
    'apps/api/layers/job.yaml': '$from: [other]\nmetadata: { name: job }\n',
  });
  const renderAfter = (files: Record<string, string>) => {
    workspace.commit();
    workspace.write(files);
    const affected = workspace.nx('affected', '-t', 'manifests-dev', 'manifests-prod', '--base=HEAD');
    expect(affected.cached).toEqual([]);
    expect(workspace.nx('run-many', '-t', 'manifests')).toMatchObject({ status: 0, rendered: [] });
    return affected.rendered;
  };
  expect(workspace.nx('run-many', '-t', 'manifests').rendered).toEqual(ALL);
  expect(renderAfter({ 'libs/base/layers/lib/cronjob.yaml': parent('b') })).toEqual(
    tasks(['web'], ['dev', 'prod']),
  );
  expect(renderAfter({ 'libs/platform/layers/prod/lib/cronjob.yaml': 'data: { shown: c }\n' })).toEqual([
    'web:manifests-prod',
  ]);
  expect(workspace.read('dist/manifests/prod/web/configmap-job.yaml')).toContain('shown: c');
});

test('folders with spaces, accents and glob characters are hashed, and so are the targets of links', () => {
  const app = 'my apps (é)/[web]';
  const workspace = TestWorkspace.withNx({
    [`${app}/Chart.yaml`]: chartYaml('web'),
    [`${app}/templates/config.yaml`]: configMap('web', 'print .Values.size (.Files.Get "linked/note")'),
    'shared/note': '-a',
  });
  symlinkSync('../../shared', join(workspace.root, app, 'linked'));
  for (const [files, expected] of [
    [{ [`${app}/values.yaml`]: 'size: one' }, 'one-a'],
    [{ [`${app}/values.yaml`]: 'size: two' }, 'two-a'],
    [{ 'shared/note': '-b' }, 'two-b'],
  ] as const) {
    workspace.write(files);
    expect(workspace.nx('run-many', '-t', 'manifests').rendered).toEqual(['web:manifests-default']);
    expect(shown(workspace, 'default', 'web')).toBe(expected);
  }
});

test('under the daemon, files that git ignores are still noticed', () => {
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    '.gitignore': 'node_modules\n.nx\ndist\nsecrets.yaml\n*-dev.yaml\n',
  });
  workspace.env['NX_DAEMON'] = 'true';
  const runAll = () => workspace.nx('run-many', '-t', 'manifests');
  expect(runAll().rendered).toEqual(ALL);
  workspace.write({ 'libs/platform/values-dev.yaml': 'size: local\n' });
  expect(runAll()).toMatchObject({ status: 0, rendered: ['web:manifests-dev'] });
  workspace.write({ 'apps/api/env/prod/secrets.yaml': 'size: hunter2\n' });
  for (let run = 0; run < 2; run++)
    expect(runAll()).toMatchObject({ status: 0, rendered: expect.arrayContaining(['api:manifests-prod']) });
  expect(shown(workspace, 'prod', 'api')).toBe('hunter2');
  expect(workspace.run('grep', '-r', 'hunter', '.nx')).toEqual({ status: 1, output: '' });
});

test("a target's values file that git ignores must be an input that Nx hashes", () => {
  const projectWith = (input: unknown) =>
    JSON.stringify({
      name: 'solo',
      targets: { 'manifests-dev': { options: { values: 'local/size.yaml' }, inputs: ['...', input] } },
    });
  const fileset = '{workspaceRoot}/local/size.yaml';
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    '.gitignore': 'node_modules\n.nx\ndist\nlocal\n',
    'local/size.yaml': 'size: one\n',
    'apps/solo/project.json': projectWith(fileset),
  });
  const run = () => workspace.nx('run', 'solo:manifests-dev');
  expect(run()).toMatchObject({ status: 1, output: expect.stringContaining('"includeIgnored": true') });

  workspace.write({ 'apps/solo/project.json': projectWith({ fileset, includeIgnored: true }) });
  expect(run().status).toBe(0);
  workspace.write({ 'local/size.yaml': 'size: two\n' });
  expect(run().status).toBe(0);
  expect(shown(workspace, 'dev', 'solo')).toBe('two');
});
