import { chartAt } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const SETTINGS = 'environments: { dev: {}, prod: {} }\n';
const MISSPELT = 'environments: { dev: {}, prod: { apps: ["*", wbe] } }\n';
const SUMMARY = /warning respelt-number \(first of 2\): .*\n\s+apps\/api\/values.yaml:1\s/;

const workspace = TestWorkspace.withNx({
  'nx-manifests.yaml': SETTINGS,
  ...chartAt('apps/web', 'web'),
  ...chartAt('apps/api', 'api'),
});
const runAll = (...flags: string[]) => workspace.nx('run-many', '-t', 'manifests', ...flags);

test('a workspace that does nothing wrong gets no summary', () => {
  expect(runAll().output).not.toMatch(/warning/i);
});

test('a warning of the workspace is never served from the cache, and fails a strict run', () => {
  workspace.write({ 'nx-manifests.yaml': MISSPELT });
  expect(runAll()).toMatchObject({ status: 0, output: expect.stringContaining('warning unmatched-app') });
  for (let run = 0; run < 2; run++)
    expect(runAll('--strict')).toMatchObject({ status: 1, output: expect.stringContaining("'wbe'") });
  workspace.write({ 'nx-manifests.yaml': `${MISSPELT}warnings: { unmatched-app: error }\n` });
  expect(runAll()).toMatchObject({ status: 1, output: expect.stringContaining('error unmatched-app') });
});

test("the renders' warnings end the run, on cache hits too", () => {
  workspace.write({
    'nx-manifests.yaml': SETTINGS,
    'apps/web/values.yaml': 'size: 1.10\n',
    'apps/api/values.yaml': 'size: 2.10\n',
  });
  expect(runAll('--batch=false')).toMatchObject({
    status: 0,
    cached: [],
    output: expect.stringMatching(SUMMARY),
  });
  expect(runAll()).toMatchObject({ status: 0, rendered: [], output: expect.stringMatching(SUMMARY) });
});

test('under the daemon they reach a pipe, once', () => {
  workspace.env['NX_DAEMON'] = 'true';
  const line = `"${process.execPath}" "${workspace.nxScript()}" run-many -t manifests 2>&1 | cat`;
  const output = workspace.succeed('sh', '-c', line);
  expect(output.match(new RegExp(SUMMARY, 'g')) ?? []).toHaveLength(process.platform === 'linux' ? 1 : 0);
});
