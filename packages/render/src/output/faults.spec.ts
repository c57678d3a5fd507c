import { readTree, writeFiles, writeWorkspace } from '@nx-manifests/workspace/testing';
import { build, type Plugin } from 'esbuild';
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual, promisify } from 'node:util';
import { recoverFolder, scratchFolder } from './scratch';
import { replaceFolder } from './write';

type Tree = Record<string, string>;

/**
 * Replaces a folder in a process of its own. At the nth call that changes the disk it dies, finds the
 * disk full, or lets a rival replace the folder first. Node's own `rmSync` makes such calls too.
 */
const WRITER = `
const fs = require('node:fs');
const { directory, trees, canExchange, fault, at, rival } = JSON.parse(process.argv[2]);
const addon = require('fs-native-extensions');
const diskCalls = ['mkdirSync', 'writeFileSync', 'linkSync', 'renameSync', 'unlinkSync', 'rmdirSync'];
let calls = 0;
for (const [owner, name] of [...diskCalls.map((name) => [fs, name]), [addon, 'swapSync']]) {
  const real = owner[name];
  owner[name] = (...args) => {
    if (owner === addon && !canExchange) throw new Error('this file system cannot exchange folders');
    if (++calls !== at) return real(...args);
    if (fault === 'rival') {
      const job = JSON.stringify({ directory, canExchange, trees: [rival] });
      require('node:child_process').execFileSync(process.execPath, [__filename, job]);
      return real(...args);
    }
    if (name === 'writeFileSync') real(args[0], args[1].slice(0, 1));
    if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
    throw Object.assign(new Error('full'), { code: 'ENOSPC', syscall: name });
  };
}
const { replaceFolder } = require('./write');
for (const tree of trees) replaceFolder(directory, new Map(Object.entries(tree)));
process.stdout.write(String(calls));
`;

const ADDON = require.resolve('fs-native-extensions');
const writer = join(writeWorkspace({}), 'writer.js');

// The writer starts over a hundred times, and needs none of the engine.
const withoutUnusedModules: Plugin = {
  name: 'without-unused-modules',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@nx-manifests\/(helm|layers|workspace)$/ }, ({ path }) => ({
      path,
      external: true,
      sideEffects: false,
    })),
};

beforeAll(() =>
  build({
    stdin: { contents: WRITER, resolveDir: __dirname },
    outfile: writer,
    bundle: true,
    platform: 'node',
    plugins: [withoutUnusedModules],
    alias: { 'fs-native-extensions': ADDON },
    external: [ADDON],
  }),
);

const OLD = { kept: 'kept', changed: 'old', removed: 'old' };
const RIVAL = { kept: 'rival', changed: 'rival' };
const SEVERAL_FILES = { kept: 'kept', changed: 'new', added: 'new' };
const ONE_FILE = { ...OLD, changed: 'new' };
const CHANGES: [name: string, tree: Tree, canExchange: boolean][] = [
  ['several files', SEVERAL_FILES, true],
  ['one file', ONE_FILE, true],
  ['several files, where folders cannot be exchanged,', SEVERAL_FILES, false],
  ['one file, where folders cannot be exchanged,', ONE_FILE, false],
];

function treeAt(directory: string): Tree | undefined {
  return existsSync(directory) ? readTree(directory) : undefined;
}

function oldOutput(): { environment: string; directory: string } {
  const environment = writeWorkspace({});
  const directory = join(environment, 'web');
  writeFiles(directory, OLD);
  return { environment, directory };
}

/** Meets the fault at each call in turn, until the writer ends before it. */
function* afterEachFault(fault: string, tree: Tree, canExchange: boolean) {
  for (let at = 1; ; at++) {
    const output = oldOutput();
    const job = JSON.stringify({
      directory: output.directory,
      trees: [tree],
      canExchange,
      fault,
      at,
      rival: RIVAL,
    });
    const { status, signal, stdout, stderr } = spawnSync(process.execPath, [writer, job], {
      encoding: 'utf8',
    });
    if (status === 0 && Number(stdout) < at) return expect(at).toBeGreaterThan(3);
    yield { ...output, status, signal, stderr };
  }
}

describe.each(CHANGES)('a change to %s', (_, tree, canExchange) => {
  it('is whole or not made when the process is killed, and the next run cleans up', () => {
    let absences = 0;
    for (const { environment, directory, signal } of afterEachFault('kill', tree, canExchange)) {
      expect(signal).toBe('SIGKILL');
      const left = treeAt(directory);
      if (!left) absences++;
      recoverFolder(environment);
      expect([OLD, tree]).toContainEqual(treeAt(directory));
      expect(treeAt(directory)).toEqual(left ?? OLD);
      expect(readdirSync(environment)).toEqual(['web']);
    }
    // Only between the two renames of a swap.
    expect(absences).toBe(canExchange || tree === ONE_FILE ? 0 : 1);
  });

  it('is whole or not made when the disk is full', () => {
    for (const { environment, directory, status, stderr } of afterEachFault('full', tree, canExchange)) {
      expect(status === 0 ? [tree] : [OLD, tree]).toContainEqual(treeAt(directory));
      expect(stderr).toMatch(status === 0 ? /^$/ : /ENOSPC/);
      // Half a new output would keep the disk full.
      if (!isDeepStrictEqual(treeAt(directory), tree)) expect(readdirSync(environment)).toEqual(['web']);
      recoverFolder(environment);
      expect(readdirSync(environment)).toEqual(['web']);
    }
  });

  it("is whole, or another render's is, whenever that one cuts in", () => {
    for (const { environment, directory, stderr } of afterEachFault('rival', tree, canExchange)) {
      expect(stderr).toBe('');
      expect([RIVAL, tree]).toContainEqual(treeAt(directory));
      expect(readdirSync(environment)).toEqual(['web']);
    }
  });
});

it.each([true, false])(
  'leaves one whole output after renders that race (exchange: %s)',
  async (canExchange) => {
    const { environment, directory } = oldOutput();
    const trees = [OLD, RIVAL, SEVERAL_FILES, ONE_FILE];
    const jobs = [0, 1, 2].map((offset) =>
      Array.from({ length: 100 }, (_, step) => trees[(step + offset) % trees.length]),
    );
    await Promise.all(
      jobs.map((each) =>
        promisify(execFile)(process.execPath, [
          writer,
          JSON.stringify({ directory, canExchange, trees: each }),
        ]),
      ),
    );
    expect(trees).toContainEqual(treeAt(directory));
    expect(readdirSync(environment)).toEqual(['web']);
  },
);

describe('a scratch folder', () => {
  it('of a running process is left alone', () => {
    const { environment } = oldOutput();
    writeFiles(environment, { [`.nx-manifests-${process.ppid}-0-new-web/a`]: '' });
    recoverFolder(environment);
    expect(readdirSync(environment)).toHaveLength(2);
  });

  it("of an earlier process with this one's number is not reused, and is removed", () => {
    const { environment, directory } = oldOutput();
    writeFiles(scratchFolder(directory, 'new'), { stale: '' });
    replaceFolder(directory, new Map(Object.entries(RIVAL)));
    writeFiles(scratchFolder(directory, 'old'), OLD);
    recoverFolder(environment);
    expect(readTree(environment)).toEqual({ 'web/kept': 'rival', 'web/changed': 'rival' });
  });
});
