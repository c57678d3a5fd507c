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
