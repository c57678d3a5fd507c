import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const project = join(__dirname, '../../../..');
const page = readFileSync(join(project, 'docs/diff-and-explain.md'), 'utf8');
const examples = [...page.matchAll(/```console\n\$ nx-manifests (.*)\n([^`]*)```/g)].map(
  ([, command = '', output = '']) => [command, output] as const,
);
const cwd = mkdtempSync(join(tmpdir(), 'nx-manifests-'));
const run = (program: string, args: string[]) =>
  execFileSync(program, args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, NO_COLOR: '1' },
  });
const nxManifests = (command: string) =>
  run(process.execPath, [join(project, 'build/cli.js'), ...command.split(' ')]);

beforeAll(() => {
  for (const name of ['apps', 'libs', 'env', 'nx-manifests.yaml'])
    cpSync(join(project, name), join(cwd, name), { recursive: true });
  run('git', ['init', '--initial-branch=main']);
  run('git', ['add', '--all']);
  run('git', [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '--message=example',
  ]);
  const file = join(cwd, 'libs/platform/values-prod.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('interval: 30s', 'interval: 15s'));
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

test.each(examples)('the page shows the real output of %s', (command, output) => {
  const withoutCommit = (text: string) => text.replace(/ at [\da-f]{7}\./, '');
  expect(withoutCommit(nxManifests(command))).toBe(withoutCommit(output));
});

test('--exit-code fails on differences alone', () => {
  expect(() => nxManifests('diff --base main --exit-code')).toThrow(expect.objectContaining({ status: 1 }));
  expect(nxManifests('diff --base main --exit-code --env dev')).toContain('No differences.');
});

test("--name-only gives no list where a target's options could hide a change", () => {
  const file = join(cwd, 'apps/catalog/project.json');
  writeFileSync(join(cwd, 'nx.json'), '{}');
  writeFileSync(file, '{ "targets": { "manifests-dev": { "options": { "set": ["image.tag=2"] } } } }');
  expect(() => nxManifests('diff --base main --name-only')).toThrow(
    expect.objectContaining({ status: 1, stdout: '', stderr: expect.stringContaining('target-options') }),
  );
  rmSync(file);
  rmSync(join(cwd, 'nx.json'));
});

test('--name-only lists the pairs that differ, and none after a failure', () => {
  const command = 'diff billing catalog --base main --name-only';
  writeFileSync(join(cwd, 'apps/billing/README.md'), 'An input that changes no resource.');
  expect(nxManifests(command)).toBe('prod/billing\nprod/catalog\n');
  writeFileSync(join(cwd, 'apps/billing/values-dev.yaml'), 'a: b: c');
  expect(() => nxManifests(command)).toThrow(expect.objectContaining({ status: 1, stdout: '' }));
});

test('--between takes two environments, before or after the apps', () => {
  const output = nxManifests('diff catalog --between dev prod');
  expect(output).toContain('Compared from dev to prod.');
  expect(nxManifests('diff --between dev prod catalog')).toBe(output);
  for (const command of ['diff', 'diff --between dev', 'diff --between dev prod --base main'])
    expect(() => nxManifests(command)).toThrow(expect.objectContaining({ status: 2 }));
});
