import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const CHECKOUT = join(__dirname, '../..');
const ORDER = 'local/package-order';
const CYCLE = 'local/folder-cycles';

const reexport = (name) => `export * from '${name}';`;

/** A file in packages/, its text, and the rule that refuses it. All of them are linted together. */
const FILES = [
  ['helm/src/down.ts', reexport('@nx-manifests/core')],
  ['helm/src/up.ts', reexport('@nx-manifests/workspace'), ORDER],
  ['helm/src/up.spec.ts', reexport('@nx-manifests/workspace/testing'), ORDER],
  ['helm/tests/up.spec.ts', reexport('@nx-manifests/cli'), ORDER],
  ['helm/src/same-row.ts', reexport('@nx-manifests/layers'), ORDER],
  ['helm/src/lazy.ts', "require('@nx-manifests/render');", ORDER],
  ['helm/src/by-path.ts', reexport('../../core/src/paths'), ORDER],
  ['helm/src/inside.ts', reexport('@nx-manifests/core/paths'), ORDER],
  ['helm/src/own-name.ts', reexport('@nx-manifests/helm'), ORDER],
  ['helm/src/a/own-index.ts', reexport('..'), ORDER],
  ['helm/src/helpers.ts', reexport('@nx-manifests/core/testing'), ORDER],
  ['helm/src/tool.ts', reexport('../../../tools/seeded-runs'), ORDER],
  ['helm/tests/helpers.ts', reexport('@nx-manifests/core/testing')],
  ['unlisted/src/index.ts', 'export {};', ORDER],
  ['api/src/print.ts', "console.log('a');", 'no-console'],
  ['api/src/write.ts', "process.stdout.write('a');", 'no-restricted-properties'],
  ['cli/src/print.ts', "console.log('a');"],

  // Two folders, although no two files import each other.
  ['core/src/a/x.ts', reexport('../b/y'), CYCLE],
  ['core/src/a/w.ts', 'export type W = 1;'],
  ['core/src/b/y.ts', 'export {};'],
  ['core/src/b/z.ts', "export type { W } from '../a/w';", CYCLE],
  ['core/src/outside/x.ts', reexport('../a/x')],

  // Three folders further down.
  ['layers/src/deep/a/index.ts', reexport('../b/inner/x'), CYCLE],
  ['layers/src/deep/b/inner/x.ts', "require('../../c/x');", CYCLE],
  ['layers/src/deep/c/x.ts', "export type A = typeof import('../a');", CYCLE],

  // A folder's own files against its subfolder.
  ['render/src/top.ts', reexport('./sub/x'), CYCLE],
  ['render/src/base.ts', 'export {};'],
  ['render/src/sub/x.ts', reexport('../base'), CYCLE],

  // The package's index and its tests close no cycle.
  ['watch/src/index.ts', reexport('./sub/x')],
  ['watch/src/testing.ts', reexport('./sub/x')],
  ['watch/src/base.spec.ts', reexport('./sub/x')],
  ['watch/src/base.ts', 'export {};'],
  ['watch/src/sub/x.ts', reexport('../base')],
];

const root = realpathSync(mkdtempSync(join(tmpdir(), 'nx-manifests-lint-')));
let eslint;

const messagesOf = (file) =>
  JSON.parse(eslint.stdout).find(({ filePath }) => filePath === join(root, 'packages', file)).messages;

beforeAll(() => {
  for (const [file, text] of FILES) {
    const path = join(root, 'packages', file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const program = join(CHECKOUT, 'node_modules/eslint/bin/eslint.js');
  const args = [program, '--config', join(CHECKOUT, 'eslint.config.mjs'), '--format', 'json', '.'];
  eslint = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
});

afterAll(() => rmSync(root, { recursive: true }));

it('fails the run', () => {
  expect(eslint).toMatchObject({ status: 1, stderr: '' });
});

it.each(FILES)('%s: %s', (...[file, , ...rules]) => {
  expect(messagesOf(file).map(({ ruleId }) => ruleId)).toEqual(rules);
});

it('names both packages of an import that points up', () => {
  expect(messagesOf('helm/src/up.ts')).toMatchObject([
    {
      line: 1,
      column: 15,
      message:
        "'helm' cannot import 'workspace', which is not below it in the table in tools/lint/packages.js.",
    },
  ]);
});

it('names the folders of a cycle, and the import that leads back', () => {
  expect(messagesOf('core/src/a/x.ts')[0].message).toBe(
    'This import closes a cycle between folders: src/a -> src/b -> src/a. It leads back because src/b/z.ts imports src/a/w.ts.',
  );
});
