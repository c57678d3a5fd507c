import { chartYaml, configMap, SYSTEM } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

// Enough work that the other threads are up before the main one has done it all.
const SLOW = '{{ range until 300 }}{{ range until 300 }}{{ $_ := sha1sum "x" }}{{ end }}{{ end }}';

function manyApps() {
  const apps = Array.from({ length: 12 }, (_, index) => {
    const shown = index === 9 ? 'required "no colour" .Values.colour' : 'include "base.size" .';
    return {
      [`apps/a${index}/Chart.yaml`]: chartYaml(`a${index}`, ['../../libs/platform']),
      [`apps/a${index}/values-prod.yaml`]: `size: 1.${index}0`,
      [`apps/a${index}/templates/config.yaml`]: SLOW + configMap(`a${index}`, shown),
    };
  });
  // Each thread's scratch folders carry its number, which shows who rendered what.
  const spy = `const fs = require('fs'), rename = fs.renameSync;
    fs.renameSync = (from, to) => (fs.appendFileSync('renames', from + '\\n'), rename(from, to));`;
  return new TestWorkspace(Object.assign({ ...SYSTEM, 'spy.cjs': spy }, ...apps));
}

test('files, messages and their order are the same with one thread and with several', () => {
  const [single, several] = ['1', '3'].map((threads) => {
    const workspace = manyApps();
    Object.assign(workspace.env, { NX_MANIFESTS_THREADS: threads, NODE_OPTIONS: '--require=./spy.cjs' });
    const { status, output } = workspace.cli('render');
    const writers = new Set(workspace.read('renames').match(/(?<=\.nx-manifests-\d+-)\d+/g));
    return { workspace, writers, result: { status, output: output.replace(/[\d.]+ m?s\)/, '') } };
  });
  expect(single.writers.size).toBe(1);
  expect(several.writers.size).toBeGreaterThan(1);
  expect(single.result).toEqual({ status: 1, output: expect.stringContaining('apps/a9 (dev): no colour') });
  expect(several.result).toEqual(single.result);
  expect(single.workspace.run('diff', '-r', 'dist', `${several.workspace.root}/dist`)).toEqual({
    status: 0,
    output: '',
  });
});

test('what a dead thread had taken is rendered all the same', () => {
  const workspace = manyApps();
  workspace.write({
    'apps/a9': null,
    'die.cjs': `const fs = require('fs');
      if (!require('worker_threads').isMainThread) fs.mkdirSync = () => (fs.writeFileSync('died', ''), process.exit(1));`,
  });
  Object.assign(workspace.env, { NX_MANIFESTS_THREADS: '2', NODE_OPTIONS: '--require=./die.cjs' });
  expect(workspace.cli('render').status).toBe(0);
  expect(workspace.has('died')).toBe(true);
  expect(workspace.cli('render', '--check').status).toBe(0);
});

describe('a run of many small releases', () => {
  function render(preload, env = {}) {
    const apps = Array.from({ length: 40 }, (_, index) => ({
      [`apps/a${index}/Chart.yaml`]: chartYaml(`a${index}`, ['../../libs/platform']),
      [`apps/a${index}/templates/config.yaml`]: configMap(`a${index}`, 'include "base.size" .'),
    }));
    const setUp = `require('os').availableParallelism = () => 2;
      const fs = require('fs'), mkdir = fs.mkdirSync, { isMainThread } = require('worker_threads');
      fs.mkdirSync = (path, options) => {
        if (!isMainThread) fs.writeFileSync('other-thread', '');
        ${preload}
        if (path.endsWith('-a7')) throw Object.assign(new Error('no space left'), { code: 'ENOSPC', syscall: 'mkdir' });
        return mkdir(path, options);
      };`;
    const workspace = new TestWorkspace(Object.assign({ ...SYSTEM, 'set-up.cjs': setUp }, ...apps));
    Object.assign(workspace.env, { NODE_OPTIONS: '--require=./set-up.cjs', ...env });
    const { status, output } = workspace.cli('render');
    return { workspace, result: { status, output: output.replace(/[\d.]+ m?s\)/, '') } };
  }

  test.each([
    ['is written by another thread, with the same files and messages', ''],
    [
      'is written all the same when that thread dies',
      `if (!isMainThread && path.endsWith('-a3')) process.exit(1);`,
    ],
  ])('%s', (_, preload) => {
    const [single, several] = [render('', { NX_MANIFESTS_THREADS: '1' }), render(preload)];
    expect([single, several].map(({ workspace }) => workspace.has('other-thread'))).toEqual([false, true]);
    expect(single.result).toEqual({ status: 1, output: expect.stringMatching(/apps\/a7 .*ENOSPC/) });
    expect(several.result).toEqual(single.result);
    expect(single.workspace.run('diff', '-r', 'dist', `${several.workspace.root}/dist`)).toEqual({
      status: 0,
      output: '',
    });
  });
});
