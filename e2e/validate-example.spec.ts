import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

test('the example workspace passes validate', () => {
  const cwd = join(__dirname, '..');
  const { status, stdout } = spawnSync(process.execPath, ['build/cli.js', 'validate', '--format', 'json'], {
    cwd,
  });
  const { findings, releases } = JSON.parse(stdout.toString());
  expect(findings.filter(({ code }) => code !== 'missing-schema')).toEqual([]);
  expect(releases.length).toBeGreaterThan(0);
  expect(status).toBe(0);
});
