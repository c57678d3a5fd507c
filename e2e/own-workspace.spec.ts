// This repository is an Nx workspace itself. These tests ask Nx what it makes of the packages.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importsOf } from '../tools/lint/imports.js';
import { rowOf } from '../tools/lint/packages.js';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

const packages = readdirSync(join(CHECKOUT, 'packages')).filter((name) => rowOf(name) >= 0);
// Its environment keeps Nx's daemon off, and Nx's data out of the checkout.
const { env, root } = new TestWorkspace();

function nxGraph(...args: string[]) {
  const file = join(root, 'graph.json');
  const flag = args[0] === 'graph' ? '--file' : '--graph';
  const nx = require.resolve('nx/bin/nx.js');
  execFileSync(process.execPath, [nx, ...args, `${flag}=${file}`], { cwd: CHECKOUT, env });
  return JSON.parse(readFileSync(file, 'utf8'));
}

function importedPackages(name: string): Set<string> {
  const folder = join(CHECKOUT, 'packages', name);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => importsOf(readFileSync(join(folder, file), 'utf8')))
    .flatMap((imported) => /^@nx-manifests\/([^/]+)/.exec(imported.name)?.[1] ?? []);
  return new Set(names.filter((other) => other !== name));
}

const { graph } = nxGraph('graph');

describe.each(packages)('%s', (name) => {
  it('has a project.json with cached targets', () => {
    const cached = { cache: true };
    expect(graph.nodes[name]?.data.targets).toMatchObject({ test: cached, lint: cached, typecheck: cached });
  });

  it('has an edge to each package that it imports, and to no other', () => {
    const targets = graph.dependencies[name].map(({ target }) => target);
    expect(new Set(targets.filter((target) => packages.includes(target)))).toEqual(importedPackages(name));
  });
});

it.each(['helm', 'workspace', 'inspect'])(
  'runs the tests of %s and its users after an edit, and none below',
  (name) => {
    const { tasks } = nxGraph('affected', '-t', 'test', `--files=packages/${name}/src/edited.ts`);
    const tested = packages.filter((other) => `${other}:test` in tasks.tasks);
    const users = packages.filter((other) => importedPackages(other).has(name));
    expect(tested).toEqual(expect.arrayContaining([name, ...users]));
    expect(tested.filter((other) => rowOf(other) < rowOf(name))).toEqual([]);
  },
);
