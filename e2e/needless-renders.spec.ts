import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { chartAt, chartYaml, configMap, nxJson, tasks } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const settings = (dev: string, prod = '') => `environments: { dev: { ${dev} }, prod: { ${prod} } }\n`;
const APPS = ['api', 'web'];

// Each test goes on from the one before. `web` calls a named template from an archive that git ignores.
describe('under the daemon', () => {
  const workspace = TestWorkspace.withNx({
    '.gitignore': 'node_modules\n.nx\ndist\n*.tgz\n',
    'nx-manifests.yaml': settings(''),
    ...chartAt('api', 'api'),
    'api/templates/config.yaml': configMap('api', '.Release.Namespace'),
    'web/Chart.yaml': chartYaml('web'),
    'web/nx-manifests.yaml': settings(''),
    'web/README.md': 'first',
    'web/templates/config.yaml': configMap('web', 'print .Release.Namespace "-" (include "lib.word" .)'),
  });
  workspace.env['NX_DAEMON'] = 'true';
  const source = new TestWorkspace({ 'lib/Chart.yaml': chartYaml('lib', [], 'type: library\n') });

  function packLibrary(word: string) {
    source.write({ 'lib/templates/_word.tpl': `{{ define "lib.word" }}${word}{{ end }}` });
    mkdirSync(join(workspace.root, 'web/charts'), { recursive: true });
    const file = join(workspace.root, 'web/charts/lib-1.0.0.tgz');
    create({ cwd: source.root, file, gzip: true, sync: true }, ['lib']);
  }

  const runAll = () => workspace.nx('run-many', '-t', 'manifests');

  function affectedBy(files: Record<string, string>) {
    workspace.commit();
    workspace.write(files);
    const run = workspace.nx('affected', '-t', 'manifests-dev', 'manifests-prod', '--base=HEAD');
    expect(run).toMatchObject({ status: 0 });
    expect(workspace.cli('render', '--check')).toMatchObject({ status: 0 });
    return run;
  }

  beforeAll(() => {
    packLibrary('plain');
    expect(runAll()).toMatchObject({ status: 0, rendered: tasks(APPS, ['dev', 'prod']) });
  }, 60_000);

  test("the workspace's settings for dev render dev alone", () => {
    const { rendered } = affectedBy({ 'nx-manifests.yaml': settings('namespace: a') });
    expect(rendered).toEqual(tasks(APPS, ['dev']));
    expect(workspace.shown()['dev/api']).toBe('a');
  });

  test("a project's settings for prod render its prod alone", () => {
    const { rendered } = affectedBy({ 'web/nx-manifests.yaml': settings('', 'namespace: b') });
    expect(rendered).toEqual(['web:manifests-prod']);
    expect(workspace.shown()['prod/web']).toBe('b-plain');
  });

  test("dev's values do not select prod", () => {
    const run = affectedBy({ 'web/values-dev.yaml': 'size: large\n' });
    expect(run).toMatchObject({ rendered: ['web:manifests-dev'], cached: [] });
  });

  test('a README renders nothing, until the archive reads it', () => {
    expect(affectedBy({ 'web/README.md': 'second' }).rendered).toEqual([]);
    packLibrary('{{ .Files.Get (print "READ" "ME.md") }}');
    expect(runAll()).toMatchObject({ status: 0, rendered: tasks(['web'], ['dev', 'prod']) });
    expect(affectedBy({ 'web/README.md': 'third' }).rendered).toEqual(tasks(['web'], ['dev', 'prod']));
    expect(workspace.shown()['prod/web']).toBe('b-third');
  });

  test('a read that no text shows is refused', () => {
    packLibrary('{{ (index . (print "Fi" "les")).Get "README.md" }}');
    expect(runAll()).toMatchObject({ status: 1, output: expect.stringContaining('it reads web/README.md') });
  });
});

test('a render whose dependsOn is replaced still runs', () => {
  const workspace = TestWorkspace.withNx({
    'nx.json': nxJson({ targetDefaults: { 'manifests-prod': { dependsOn: [] } } }),
    'nx-manifests.yaml': settings(''),
    ...chartAt('api', 'api'),
  });
  expect(workspace.nx('run', 'api:manifests-prod')).toMatchObject({ status: 0, all: ['api:manifests-prod'] });
});
