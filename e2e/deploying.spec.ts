import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chartAt } from './support/charts';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

const PAGE = readFileSync(join(CHECKOUT, 'docs/deploying.md'), 'utf8');
const BLOCKS = [...PAGE.matchAll(/^```\w+\n([^]*?)^```$/gm)].map(([, text]) => text!);

/** The page's files, by the path in their first line. Stand-ins are named by path, since Nx reorders PATH. */
const FILES = Object.fromEntries(
  BLOCKS.flatMap((block) => {
    const [, path, content] = /^(?:#|\/\/) (\S+)\n([^]*)/.exec(block) ?? [];
    return path ? [[path, content!.replace(/\b(docker|kubectl) /g, 'sh bin/$1 ')]] : [];
  }),
);

const workspace = TestWorkspace.withNx({
  'nx-manifests.yaml': FILES['nx-manifests.yaml']!,
  'apps/shop/project.json': '{ "name": "shop" }',
  'apps/shop/src/main.js': 'one',
  ...chartAt('apps/blog', 'blog'),
  'apps/blog/project.json': FILES['apps/shop/project.json']!.replaceAll('shop', 'blog'),
  'bin/docker': '',
  'bin/kubectl': 'for last; do :; done\necho "${last#dist/manifests/}" >> dist/applied\n',
});

/** The arguments of the page's command that has these words. */
function command(words: string): string[] {
  const line = BLOCKS.flatMap((block) => block.split('\n')).find(
    (each) => each.startsWith('npx') && each.includes(words),
  );
  return line!.replace(/^npx (--no -- )?\S+ /, '').split(' ');
}

const applied = () => workspace.read('dist/applied').split('\n').filter(Boolean).sort();

/** Gives what was applied. */
function deploy(args = command('run-many')): string[] {
  workspace.write({ 'dist/applied': '' });
  workspace.succeed(process.execPath, workspace.nxScript(), ...args);
  return applied();
}

const tagIn = (environment: string) =>
  /image: "?registry.example.com\/shop:(\w+)/.exec(
    Object.values(workspace.tree(`dist/manifests/${environment}/shop`)).join(),
  )?.[1];
const builtTag = () => workspace.git('hash-object', 'apps/shop/src/main.js').trim();

test("the first run deploys everything, with the build's tag in dev", () => {
  expect(workspace.nx(...command('nx-manifests:app'))).toMatchObject({ status: 0 });
  workspace.write(FILES);
  workspace.commit();
  expect(deploy()).toEqual(['dev/blog', 'dev/shop', 'prod/blog', 'prod/shop']);
  expect([tagIn('dev'), tagIn('prod')]).toEqual([builtTag(), undefined]);
});

test('a new tag deploys one app in one environment', () => {
  workspace.write({ 'apps/shop/src/main.js': 'two' });
  expect(deploy()).toEqual(['dev/shop']);
  expect(tagIn('dev')).toBe(builtTag());
});

test('a comment in a library deploys nothing', () => {
  const helper = `libs/common/${Object.keys(workspace.tree('libs/common')).find((path) => path.endsWith('.tpl'))}`;
  workspace.write({ [helper]: `${workspace.read(helper)}{{/* A comment. */}}\n` });
  expect(deploy()).toEqual([]);
});

test('a revert is deployed without the cache', () => {
  workspace.write({ 'apps/shop/src/main.js': 'one' });
  expect(deploy(command('--skipNxCache'))).toEqual(['dev/shop']);
  expect(tagIn('dev')).toBe(builtTag());
});

test('a committed tag is listed for its environment alone', () => {
  workspace.commit();
  expect(workspace.cli(...command(' set '))).toMatchObject({ status: 0 });
  expect(workspace.cli(...command('--name-only'))).toEqual({ status: 0, output: BLOCKS.at(-1) });
});

test('an invalid resource is not deployed', () => {
  workspace.write({ 'apps/shop/chart/values-prod.yaml': 'resources: { limits: { memory: 512mb } }\n' });
  workspace.write({ 'dist/applied': '' });
  expect(workspace.nx(...command('run-many'))).toMatchObject({
    status: 1,
    output: expect.stringContaining('apps/shop/chart/values-prod.yaml:1'),
  });
  expect(applied()).toEqual([]);
});
