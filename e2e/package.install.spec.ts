import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SYSTEM } from './support/charts';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

const manifest = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
const oldestNx = manifest.peerDependencies.nx.replace('>=', '');
const gitUrl = `git+${pathToFileURL(CHECKOUT)}`;
const PNPM = ['npx', '--yes', 'pnpm@10'] as const;
const EMPTY = { 'package.json': '{ "name": "shop", "private": true }' };

let archive: string;
let packedFiles: string[];

beforeAll(() => {
  const folder = new TestWorkspace();
  const output = folder.succeed('npm', 'pack', '--json', '--silent', '--foreground-scripts=false', CHECKOUT);
  const [{ filename, files }] = JSON.parse(output);
  archive = join(folder.root, filename);
  packedFiles = files.map(({ path }) => path);
});

/** The commands of the README that install the package and use it. */
function quickStart(): string {
  const blocks = readFileSync(join(CHECKOUT, 'README.md'), 'utf8').matchAll(/```sh\n(.*?)```/gs);
  return [...blocks]
    .map(([, commands]) => commands)
    .find((commands) => commands.includes('nx-manifests:init'));
}

function expectEveryStyleToRender(workspace: TestWorkspace) {
  for (const style of ['templates', 'layers', 'chartless']) {
    expect(workspace.nx('g', 'nx-manifests:app', `apps/${style}`, `--style=${style}`)).toMatchObject({
      status: 0,
    });
  }
  const rendered = ['chartless', 'layers', 'templates'].map((app) => `${app}:manifests-default`);
  expect(workspace.nx('run-many', '-t', 'manifests')).toMatchObject({ status: 0, rendered });
  expect(workspace.nx('run-many', '-t', 'manifests')).toMatchObject({ status: 0, rendered: [] });
  workspace.write({
    'apps/layers/values.yaml': `${workspace.read('apps/layers/values.yaml')}\nminReadySeconds: 7\n`,
  });
  expect(workspace.nx('run-many', '-t', 'manifests').rendered).toEqual(['layers:manifests-default']);
  expect(workspace.read('dist/manifests/default/layers/deployment-layers.yaml')).toContain(
    'minReadySeconds: 7',
  );
}

test('the package holds only what users need', () => {
  const needed =
    /^(build\/|libs\/common\/|schemas\/|(executors|generators|package)\.json$|LICENSE$|README\.md$)|\/schema\.json$/;
  expect(packedFiles.filter((file) => !needed.test(file))).toEqual([]);
  expect(packedFiles).toEqual(
    expect.arrayContaining(['build/cli.js', 'build/index.d.ts', 'libs/common/Chart.yaml']),
  );
});

test("npm, the archive and Nx 24: the README's quick start, then an app of each style", () => {
  const workspace = new TestWorkspace({ ...EMPTY, 'nx.json': '{ "analytics": false }' });
  workspace.succeed('npm', 'install', '--save-dev', `nx@${manifest.devDependencies.nx}`);
  workspace.env['NX_MANIFESTS'] = archive;
  workspace.succeed('bash', '-e', '-c', quickStart());
  expect(workspace.read('dist/manifests/default/shop/deployment-shop.yaml')).toContain('kind: Deployment');
  expectEveryStyleToRender(workspace);
});

test('pnpm, the archive and the oldest Nx', () => {
  const workspace = new TestWorkspace({ ...EMPTY, 'nx.json': '{ "analytics": false }' });
  workspace.succeed(...PNPM, 'add', '--save-dev', `nx@${oldestNx}`, archive);
  expect(workspace.nx('g', 'nx-manifests:init').status).toBe(0);
  expectEveryStyleToRender(workspace);
  workspace.write({ '.gitignore': 'node_modules\n.nx\ndist\nenv\n' });
  workspace.nx('run-many', '-t', 'manifests');
  workspace.write({ 'apps/layers/env/default/values.yaml': 'minReadySeconds: 9\n' });
  expect(workspace.nx('run-many', '-t', 'manifests').rendered).toEqual(['layers:manifests-default']);
});

test.each([
  ['npm', ['npm', 'install', gitUrl]],
  // pnpm runs a git dependency's build only if it is allowed to.
  ['pnpm', [...PNPM, 'add', '--config.dangerously-allow-all-builds=true', gitUrl]],
])('%s, a git URL and no Nx: the command and the typed API', (_, [program, ...args]) => {
  const workspace = new TestWorkspace({
    ...EMPTY,
    ...SYSTEM,
    'use.mts': `import { render } from 'nx-manifests';
      const [result] = await render('.', { apps: ['web'], set: ['size=api'], write: false });
      console.log(result.files?.['configmap-web.yaml']);`,
  });
  workspace.succeed(program, ...args);
  expect(workspace.has('node_modules/nx')).toBe(false);
  workspace.succeed('npx', 'nx-manifests', 'render');
  expect(workspace.read('dist/manifests/prod/web/configmap-web.yaml')).toContain('"small"');
  workspace.succeed(join(CHECKOUT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'use.mts');
  expect(workspace.succeed(process.execPath, 'use.mjs')).toContain('shown: "api"');
});
