import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { chartYaml, SYSTEM } from './support/charts';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

function start(workspace: TestWorkspace, ...args: string[]) {
  const child = spawn(process.execPath, args, { cwd: workspace.root, env: workspace.env, detached: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return {
    async expectOutput(pattern: RegExp) {
      for (let tries = 0; tries < 1200 && !pattern.test(output); tries++)
        await new Promise((done) => setTimeout(done, 50));
      expect(output).toMatch(pattern);
    },
    /** As Ctrl-C does, signals the whole process group. */
    interrupt: () => (process.kill(-child.pid, 'SIGINT'), once(child, 'close')),
  };
}

test('the command reports each render, survives an error, and stops cleanly', async () => {
  const workspace = new TestWorkspace(SYSTEM);
  const watch = start(workspace, join(CHECKOUT, 'build/cli.js'), 'watch');
  let ending;
  try {
    await watch.expectOutput(/6 rendered\. Watching for changes/);
    workspace.write({ 'libs/platform/values-prod.yaml': 'size: [' });
    await watch.expectOutput(/apps\/web \(prod\): .*\n {2}libs\/platform\/values-prod.yaml:\d/);
    workspace.write({ 'libs/platform/values-prod.yaml': 'size: large' });
    await watch.expectOutput(/\d\d:\d\d:\d\d apps\/web \(prod\): ~configmap-web \(\d+ ms\)\n/);
  } finally {
    ending = await watch.interrupt();
  }
  expect(ending).toEqual([0, null]);
});

test('manifests-watch renders its app alone', async () => {
  const workspace = TestWorkspace.withNx(SYSTEM);
  const watch = start(workspace, workspace.nxScript(), 'run', 'web:manifests-watch', '--env=dev');
  try {
    await watch.expectOutput(/1 rendered\. Watching for changes/);
    workspace.write({ 'libs/base/values.yaml': 'size: large' });
    await watch.expectOutput(/apps\/web \(dev\): ~configmap-web/);
    expect(workspace.read('dist/manifests/dev/web/configmap-web.yaml')).toContain('"large"');
    expect(workspace.has('dist/manifests/dev/api')).toBe(false);
  } finally {
    await watch.interrupt();
  }
});

test("manifests-watch writes to its targets' folders where Nx is told to pass over a chart of the same name", async () => {
  const plugins = [{ plugin: 'nx-manifests/plugin', exclude: ['old/**'] }];
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    'nx.json': JSON.stringify({ plugins, analytics: false }),
    'old/web/Chart.yaml': chartYaml('web'),
  });
  const watch = start(workspace, workspace.nxScript(), 'run', 'web:manifests-watch', '--env=dev');
  try {
    await watch.expectOutput(/1 rendered\. Watching for changes/);
    workspace.write({ 'apps/web/env/dev/values.yaml': 'size: large' });
    await watch.expectOutput(/apps\/web \(dev\): ~configmap-web/);
    expect(readdirSync(join(workspace.root, 'dist/manifests/dev'))).toEqual(['web']);
  } finally {
    await watch.interrupt();
  }
});

test("manifests-watch uses the render target's values, and follows their file", async () => {
  const targets = { 'manifests-dev': { options: { values: 'release/tags.yaml' } } };
  const workspace = TestWorkspace.withNx({
    ...SYSTEM,
    'apps/web/project.json': JSON.stringify({ name: 'web', targets }),
    'release/tags.yaml': 'size: one',
  });
  const watch = start(workspace, workspace.nxScript(), 'run', 'web:manifests-watch');
  try {
    await watch.expectOutput(/2 rendered\. Watching for changes/);
    expect(workspace.shown()).toEqual({ 'dev/web': 'one', 'prod/web': 'small' });
    workspace.write({ 'release/tags.yaml': 'size: two' });
    await watch.expectOutput(/apps\/web \(dev\): ~configmap-web/);
    expect(workspace.shown()).toEqual({ 'dev/web': 'two', 'prod/web': 'small' });
  } finally {
    await watch.interrupt();
  }
});
