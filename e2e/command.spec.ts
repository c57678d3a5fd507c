import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SYSTEM } from './support/charts';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

function run(line: string, files: Record<string, string> = {}, env: NodeJS.ProcessEnv = {}) {
  const workspace = new TestWorkspace({ ...SYSTEM, ...files });
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(CHECKOUT, 'build/cli.js'), ...line.split(' ')],
    {
      cwd: workspace.root,
      env: { ...workspace.env, ...env },
      encoding: 'utf8',
    },
  );
  return { workspace, status, stdout, stderr };
}

const NOTHING = /^$/;
const BROKEN = { 'apps/api/templates/config.yaml': '{{ fail "broken" }}' };
const WARNED = { 'apps/solo/values.yaml': 'size: 1.10' };

// prettier-ignore
it.each<[string, Record<string, string>, number, RegExp, RegExp]>([
  ['--help', {}, 0, /^Usage:/, NOTHING],
  ['list', {}, 0, /^NAME/, NOTHING],
  ['list --json', {}, 0, /^\[\n/, NOTHING],
  ['template apps/solo', {}, 0, /^---\n# Source: solo/, NOTHING],
  ['render', {}, 0, NOTHING, /^Rendered 6 resources/],
  ['render solo -e dev --stdout', WARNED, 0, /^---\n[^]*shown: "1.1"/, /warning/],
  ['render', { 'nx-manifests.yaml': 'exclude: ["", /]' }, 0, NOTHING, /^Rendered/],
  ['render --strict', WARNED, 1, NOTHING, /2 of 6 renders failed/],
  ['render --strict', { 'nx-manifests.yaml': 'environments: { dev: { apps: [wbe] } }' }, 1, NOTHING, /^warning: 'wbe' in 'apps' matches no app/],
  ['render --stdout', BROKEN, 1, NOTHING, /^apps\/api \(dev\): broken/],
  ['render api', { 'apps/api/templates/config.yaml': '{{ fail "\\x1b[2J" }}' }, 1, NOTHING, /^apps\/api \(dev\): \\u001b\[2J\n[^\x1b]*$/],
  ['render --check', {}, 1, /^missing /, /6 files out of date/],
  ['render', { 'nx-manifests.yaml': 'outpt: a' }, 1, NOTHING, /^error: unknown setting/],
  ['template nowhere', {}, 1, NOTHING, /^error: there is no such folder/],
  ['rendr', {}, 2, NOTHING, /^error: unknown command/],
  ['render --nope', {}, 2, NOTHING, /^error: unknown option/],
  ['render --check --stdout', {}, 2, NOTHING, /cannot be used with/],
  ['render wbe', {}, 2, NOTHING, /known apps: api, solo, web/],
  ['render -e prd', {}, 2, NOTHING, /known environments: dev, prod/],
])('%s with %j exits with %d', (line, files, status, stdout, stderr) => {
  const result = run(line, files);
  expect(result).toMatchObject({ status, stdout: expect.stringMatching(stdout), stderr: expect.stringMatching(stderr) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

it('renders the other apps when one is broken', () => {
  const { workspace, status } = run('render', BROKEN);
  expect([status, workspace.has('dist/manifests/dev/api'), workspace.has('dist/manifests/dev/web')]).toEqual([
    1,
    false,
    true,
  ]);
});

it.each([
  [{ FORCE_COLOR: undefined }, false],
  [{ FORCE_COLOR: '1', NO_COLOR: undefined }, true],
  [{ FORCE_COLOR: '1', NO_COLOR: '1' }, false],
])('in a pipe with %j, uses colour: %s', (env, expected) => {
  expect(run('render', BROKEN, env).stderr.includes('\x1b[')).toBe(expected);
});

it("does not build a tree's settings as a document", () => {
  const { workspace, status } = run('build lighthouse.edn a.yaml', {
    'lighthouse.edn': '{}',
    'a.yaml': 'a: b',
  });
  expect([status, workspace.has('manifests/lighthouse.yaml'), workspace.has('manifests/a.yaml')]).toEqual([
    0,
    false,
    true,
  ]);
});

describe('many warnings of one cause', () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, index) => [`apps/solo/values-x${index}.yaml`, 'size: 2']),
  );

  it('are one entry with a count', () => {
    const { stderr, status } = run('render', files);
    expect([status, stderr.match(/\[unread-values\]/g)?.length]).toEqual([0, 1]);
    expect(stderr).toContain('and 27 more, 30 in all');
    expect(stderr.split('\n').length).toBeLessThan(10);
  });

  it('are each listed with --all-warnings', () => {
    expect(run('render --all-warnings', files).stderr.match(/\[unread-values\]/g)).toHaveLength(30);
  });

  it("fail their app's renders alone where the settings make them errors", () => {
    const { status, workspace } = run('render', {
      ...files,
      'apps/solo/nx-manifests.yaml': 'warnings: { unread-values: error }',
    });
    expect([
      status,
      workspace.has('dist/manifests/dev/solo'),
      workspace.has('dist/manifests/dev/web'),
    ]).toEqual([1, false, true]);
  });
});

describe('values in the options of an Nx target', () => {
  const files = {
    ...SYSTEM,
    'nx.json': '{}',
    'apps/solo/project.json': JSON.stringify({
      targets: { 'manifests-prod': { options: { values: ['tag.yaml'] } } },
    }),
    'tag.yaml': 'size: 1',
  };
  const workspace = new TestWorkspace(files);
  workspace.commit();
  workspace.write({ 'tag.yaml': 'size: 2' });

  it.each(['diff --base HEAD', 'explain solo -e prod', 'render --check'])('are named by %s', (line) => {
    const { output } = workspace.cli(...line.split(' '));
    expect(output).toMatch(
      /the option 'values' of the Nx target 'manifests-prod'.*\n {2}apps\/solo\/project.json:1/,
    );
    expect(output).not.toContain('No differences');
  });

  it('count as a difference for --exit-code', () => {
    expect(workspace.cli('diff', '--base', 'HEAD', '--exit-code').status).toBe(1);
  });

  it.each(['render -e dev', 'render web', 'render solo -f tag.yaml'])('do not concern %s', (line) => {
    expect(workspace.cli(...line.split(' '), '--strict').status).toBe(0);
  });
});

it('loses no value when several runs of set write one file at once', async () => {
  const workspace = new TestWorkspace(SYSTEM);
  const keys = ['a', 'b', 'c', 'd', 'e', 'f'];
  const set = (key: string) =>
    promisify(execFile)(
      process.execPath,
      [join(CHECKOUT, 'build/cli.js'), 'set', 'solo', '-e', 'prod', `${key}=x`],
      { cwd: workspace.root },
    );
  await Promise.all(keys.map(set));
  expect(workspace.read('apps/solo/values-prod.yaml').trim().split('\n').sort()).toEqual(
    keys.map((key) => `${key}: x`),
  );
});
