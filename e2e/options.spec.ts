import { chartAt, chartYaml, nxJson } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const FILES = {
  'nx-manifests.yaml': 'environments: { dev: {}, prod: {}, eu.west: { apps: [api] } }\n',
  ...chartAt('apps/web', 'web'),
  ...chartAt('apps/api', 'api'),
  'libs/base/Chart.yaml': chartYaml('base', [], 'type: library\n'),
};

describe('choosing an environment', () => {
  const workspace = TestWorkspace.withNx(FILES);
  const run = (line: string) => {
    workspace.write({ dist: null });
    return workspace.nx(...line.split(' '));
  };

  test.each([
    'run web:manifests -c prod',
    'run web:manifests:prod --batch=false',
    'manifests web --env=prod',
    'run web:manifests --environment prod',
  ])('nx %s renders prod alone', (line) => {
    expect(run(`${line} --set size=X`).status).toBe(0);
    expect(workspace.shown()).toEqual({ 'prod/web': 'X' });
  });

  test('an app that lacks the environment renders nothing', () => {
    expect(run('run-many -t manifests -c eu.west').status).toBe(0);
    expect(workspace.shown()).toEqual({ 'eu.west/api': 'base' });
  });

  test("the cache neither keeps nor replaces another environment's output", () => {
    const other = 'dist/manifests/dev/web/configmap-web.yaml';
    for (const [text, rendered] of [
      ['first', 2],
      ['second', 0],
    ] as const) {
      workspace.write({ dist: null, [other]: text });
      expect(workspace.nx('run', 'web:manifests:prod').rendered).toHaveLength(rendered);
      expect([workspace.read(other), workspace.shown()]).toEqual([text, { 'prod/web': 'base' }]);
    }
  });

  test.each([
    ['run web:manifests -c prdo', /unknown environment 'prdo'[^]*did you mean 'prod'/],
    ['run-many -t manifests --env=prdo', /unknown environment 'prdo'/],
    ['run web:manifests:eu.west', /unknown environment 'eu.west' for web/],
    ['run web:manifests-dev -c prod', /manifests-dev has no configuration 'prod'/],
    ['run web:manifests-dev --env=prod', /this target renders dev, not prod/],
    ['run web:manifests --sett a=b', /unknown option 'sett'\s+did you mean 'set'/],
    ['run web:manifests --set a=b c=d', /unexpected argument 'c=d'/],
    ['run web:manifests-watch --evn=dev', /unknown option 'evn'\s+did you mean 'env'/],
  ])('nx %s fails', (line, message) => {
    expect(run(line)).toMatchObject({ status: 1, output: expect.stringMatching(message) });
    expect(workspace.shown()).toEqual({});
  });

  test('a flag for values is named where no app is rendered', () => {
    expect(run('run base:manifests --set a=b').output).toContain('--set has no effect');
  });
});

describe("targets' options", () => {
  const workspace = TestWorkspace.withNx(FILES);
  const withTargets = (targets: object, settings = {}) =>
    workspace.write({
      'apps/web/project.json': JSON.stringify({ name: 'web', targets }),
      'nx.json': nxJson(settings),
    });

  test('those of manifests hold for each environment, beneath its own', () => {
    for (const size of ['one', 'two']) {
      workspace.write({ 'all.yaml': `size: ${size}\n`, 'apps/web/own.yaml': 'other: 1\n' });
      withTargets(
        { 'manifests-prod': { options: { values: 'apps/web/own.yaml' } } },
        { targetDefaults: { manifests: { options: { values: ['all.yaml'] } } } },
      );
      expect(workspace.nx('run', 'web:manifests').status).toBe(0);
      expect(workspace.shown()).toEqual({ 'dev/web': size, 'prod/web': size });
    }
    workspace.write({ 'apps/web/own.yaml': 'size: own\n' });
    expect(workspace.nx('run', 'web:manifests').status).toBe(0);
    expect(workspace.shown()).toEqual({ 'dev/web': 'two', 'prod/web': 'own' });
  });

  test('strict in the targetDefaults of manifests holds, whatever the cache has', () => {
    workspace.write({ 'apps/web/values.yaml': 'size: 1.10\n' });
    withTargets({});
    expect(workspace.nx('run', 'web:manifests').status).toBe(0);
    withTargets({}, { targetDefaults: { manifests: { options: { strict: true } } } });
    expect(workspace.nx('run', 'web:manifests').failed).toHaveLength(2);
    expect(workspace.nx('run', 'web:manifests-dev').failed).toEqual(['web:manifests-dev']);
    workspace.write({ 'apps/web/values.yaml': 'size: base\n' });
  });

  test("a values file may be covered by a named input, or be another task's output", () => {
    const targets = {
      tag: {
        command: 'mkdir -p dist/tags && cp tag.txt dist/tags/web.yaml',
        outputs: ['{workspaceRoot}/dist/tags'],
      },
      'manifests-dev': { options: { values: 'release/web.yaml' }, inputs: ['...', 'release'] },
      'manifests-prod': {
        options: { values: 'dist/tags/web.yaml' },
        dependsOn: ['tag'],
        inputs: ['...', { dependentTasksOutputFiles: '**/*.yaml' }],
      },
    };
    const namedInputs = {
      release: ['tags', '!{projectRoot}/values.yaml'],
      tags: ['{workspaceRoot}/release/*'],
    };
    withTargets(targets, { namedInputs });
    for (const size of ['one', 'two']) {
      workspace.write({ 'release/web.yaml': `size: ${size}\n`, 'tag.txt': `size: ${size}\n` });
      expect(workspace.nx('run', 'web:manifests').status).toBe(0);
      expect(workspace.shown()).toEqual({ 'dev/web': size, 'prod/web': size });
    }
    const affected = workspace.nx('affected', '-t', 'manifests', '--files=release/web.yaml');
    expect(affected.all).toContain('web:manifests-dev');
    expect(affected.all).not.toContain('api:manifests');
    workspace.write({ 'apps/web/values.yaml': 'size: edited\n' });
    expect(workspace.nx('run', 'web:manifests-dev').rendered).toHaveLength(1);

    withTargets(targets, {
      namedInputs: { release: ['{workspaceRoot}/release/*', '!{workspaceRoot}/release/w*'] },
    });
    expect(workspace.nx('run', 'web:manifests-dev').output).toContain(
      'release/web.yaml is not among its inputs',
    );
  });

  test('chart-deps refuses an unknown option too', () => {
    withTargets({ 'chart-deps': { executor: 'nx-manifests:chart-deps', options: { charts: ['apps/web'] } } });
    expect(workspace.nx('run', 'web:chart-deps', '--updat')).toMatchObject({
      status: 1,
      output: expect.stringMatching(/unknown option 'updat'\s+did you mean 'update'/),
    });
  });

  test('a dependsOn that drops the renders is named, and so is an unknown option of the plugin', () => {
    const plugins = [{ plugin: 'nx-manifests/plugin', options: { targetname: 'k8s' } }];
    withTargets({ manifests: { dependsOn: ['^build'] } }, { plugins });
    expect(workspace.nx('run-many', '-t', 'k8s').output).toMatch(
      /no option 'targetname'[^]*mean 'targetName'/,
    );
    withTargets({ manifests: { dependsOn: ['^build'] } });
    expect(workspace.nx('run', 'web:manifests').output).toContain('web:manifests renders nothing');
  });
});
