import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeFiles } from '../write-files';
import { ENVIRONMENTS } from './generate';
import { run } from './measure';

/** The same projects and tasks as ours, batched and cached, with an executor that only writes five small files. */
const IDLE_PLUGIN = `
const fs = require('node:fs');
const path = require('node:path');
const environments = ${JSON.stringify(ENVIRONMENTS)};
exports.createNodes = ['apps/*/Chart.yaml', (files) => files.map((file) => {
  const root = path.dirname(file);
  const name = path.basename(root);
  const targets = { manifests: { executor: 'nx:noop', dependsOn: environments.map((each) => 'manifests-' + each) } };
  for (const each of environments) {
    const output = 'dist/manifests/' + each + '/' + name;
    const inputs = ['{projectRoot}/**/*', '{workspaceRoot}/libs/**/*', { externalDependencies: [] }];
    targets['manifests-' + each] = { executor: 'idle:write', cache: true, inputs, outputs: ['{workspaceRoot}/' + output], options: { output } };
  }
  return [file, { projects: { [root]: { name, targets } } }];
})];
exports.batch = async (_graph, options) => Object.fromEntries(Object.entries(options).map(([id, { output }]) => {
  fs.mkdirSync(output, { recursive: true });
  for (const name of 'abcde') fs.writeFileSync(output + '/' + name + '.yaml', 'kind: ConfigMap');
  return [id, { success: true, terminalOutput: 'done' }];
}));
`;

/** Makes a generated workspace an Nx workspace, on this checkout's Nx. */
export function addNx(root: string, plugin: 'nx-manifests/plugin' | 'idle' | 'none', checkout = '.'): void {
  writeFiles(root, {
    'package.json': '{ "name": "bench" }',
    'nx.json': JSON.stringify({ plugins: plugin === 'none' ? [] : [plugin], analytics: false }),
  });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(resolve('node_modules/nx'), join(root, 'node_modules/nx'));
  if (plugin !== 'idle') return symlinkSync(resolve(checkout), join(root, 'node_modules/nx-manifests'));
  const write = {
    implementation: './index#batch',
    batchImplementation: './index#batch',
    preferBatch: true,
    schema: './schema.json',
  };
  writeFiles(join(root, 'node_modules/idle'), {
    'package.json': JSON.stringify({ name: 'idle', main: 'index.js', executors: 'executors.json' }),
    'executors.json': JSON.stringify({ executors: { write } }),
    'schema.json': '{ "properties": {} }',
    'index.js': IDLE_PLUGIN,
  });
}

/** Without the daemon, as in CI. */
export function runNx(
  root: string,
  args = ['run-many', '-t', 'manifests'],
  variables: NodeJS.ProcessEnv = {},
): string {
  const { bin } = JSON.parse(readFileSync('node_modules/nx/package.json', 'utf8')) as { bin: { nx: string } };
  const env = {
    ...variables,
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_CACHE_DIRECTORY: join(root, '.nx/cache'),
    NX_WORKSPACE_DATA_DIRECTORY: join(root, '.nx/workspace-data'),
  };
  return run({
    argv: [process.execPath, resolve('node_modules/nx', bin.nx), ...args],
    cwd: root,
    env,
  });
}

export function clearNx(root: string): void {
  for (const folder of ['.nx', 'dist']) rmSync(join(root, folder), { recursive: true, force: true });
}
