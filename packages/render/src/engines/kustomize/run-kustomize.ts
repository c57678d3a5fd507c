import { DiagnosticError, runProgram } from '@nx-manifests/core';
import type { ByteString } from '@nx-manifests/helm';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runAtOnce } from './run-at-once';

/** It succeeds with either program or with neither, in `sh` and in `cmd`. */
export const KUSTOMIZE_VERSION = 'kustomize version || kubectl version --client || echo none';

/** A copy of all that a build may read, by workspace path. */
export interface Stage {
  readonly files: ReadonlyMap<string, Buffer | string>;
  /** The target of each symbolic link. They stay links, since Kustomize's load restriction looks at the target. */
  readonly links?: ReadonlyMap<string, string>;
  /** The folder to build. */
  readonly directory: string;
  readonly liftsLoadRestriction?: boolean;
}

export type Build = { readonly output: ByteString } | { readonly complaint: string };

const MAX_REMEMBERED_BYTES = 2 ** 26;

// A reader of releases and the render both ask for a build. The key covers all input, so no entry is ever stale.
const builds = new Map<string, ByteString>();
let rememberedBytes = 0;

export function runKustomize(stage: Stage): Build {
  const key = digestOf(stage);
  const known = builds.get(key);
  if (known !== undefined) return { output: known };
  const build = buildOnDisk(stage);
  if ('output' in build) keep(key, build.output);
  return build;
}

export function isRemembered(stage: Stage): boolean {
  return builds.has(digestOf(stage));
}

export function remember(stage: Stage, output: ByteString): void {
  keep(digestOf(stage), output);
}

/** For another thread, which takes them over with `adoptBuilds`. */
export function rememberedBuilds(): ReadonlyMap<string, ByteString> {
  return builds;
}

export function adoptBuilds(others: ReadonlyMap<string, ByteString>): void {
  for (const [key, output] of others) keep(key, output);
}

function keep(key: string, output: ByteString): void {
  if (rememberedBytes > MAX_REMEMBERED_BYTES) {
    builds.clear();
    rememberedBytes = 0;
  }
  rememberedBytes += output.length;
  builds.set(key, output);
}

function digestOf({ files, links = new Map(), ...options }: Stage): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  const hash = createHash('sha256').update(JSON.stringify([options, [...links], process.env['PATH']]));
  for (const [path, content] of files) hash.update(`\0${path}\0${content.length}\0`).update(content);
  return hash.digest('hex');
}

/** Builds several folders of one stage on all cores. Gives null for each that fails. */
export function buildAtOnce(stage: Stage, directories: readonly string[]): (ByteString | null)[] {
  return onDisk(stage, (root) =>
    runAtOnce(
      commandsFor(stage),
      directories.map((directory) => join(root, directory)),
      environment(),
    ),
  );
}

function buildOnDisk(stage: Stage): Build {
  return onDisk(stage, (root) => {
    const options = { cwd: join(root, stage.directory), env: environment() };
    for (const [program, ...args] of commandsFor(stage)) {
      const result = runProgram(program, args, options);
      if (result?.succeeded) return { output: result.stdout.toString('latin1') };
      if (result) return { complaint: result.stderr.replaceAll(join(root, '/'), '').replaceAll(root, '.') };
    }
    return refuseMissing();
  });
}

/** The first that is installed is used. */
function commandsFor({ liftsLoadRestriction }: Stage): [string, ...string[]][] {
  const args = ['.', ...(liftsLoadRestriction ? ['--load-restrictor=LoadRestrictionsNone'] : [])];
  return [
    ['kustomize', 'build', ...args],
    ['kubectl', 'kustomize', ...args],
  ];
}

/** Plans refuse remote bases. Should one get past that, git may still not fetch it. */
function environment(): NodeJS.ProcessEnv {
  return { ...process.env, GIT_ALLOW_PROTOCOL: 'none' };
}

function onDisk<T>({ files, links }: Stage, act: (root: string) => T): T {
  // Only its owner can enter the folder.
  const root = realpathSync.native(mkdtempSync(join(tmpdir(), 'nx-manifests-')));
  const prepared = (path: string): string => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    return join(root, path);
  };
  try {
    for (const [path, content] of files) writeFileSync(prepared(path), content);
    for (const [path, target] of links ?? []) symlinkSync(join(root, target), prepared(path));
    return act(root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function refuseMissing(): never {
  throw new DiagnosticError({
    code: 'kustomize-missing',
    message: 'neither kustomize nor kubectl is on PATH',
    notes: ['install one of them: https://kubectl.docs.kubernetes.io/installation/'],
  });
}
