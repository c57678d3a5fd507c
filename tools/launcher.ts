// Starts a bundle from V8's cache of its bytecode, which spares parsing and compiling it.
// Node has this built in only from version 22, and there only for code that runs while a module loads.
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

interface Bundle {
  readonly name: string;
  /** V8 itself checks only the length of the source. */
  readonly hash: string;
}

/** Set by the build. Some commands have a smaller bundle of their own. */
declare const BUNDLES: Readonly<Record<string, Bundle>> & { readonly main: Bundle };
/** Set by the build. False for a bundle that runs inside Nx. */
declare const OWNS_PROCESS: boolean;

const RENDERING_MANY = ['render', 'validate', 'diff'];

// A cache holds the functions that one run called, so each command has its own.
const command = /^[a-z]{1,10}$/.exec(process.argv[2] ?? '')?.[0] ?? 'main';
const { name, hash } = Object.hasOwn(BUNDLES, command) ? BUNDLES[command]! : BUNDLES.main;
const bundle = join(__dirname, name);
const cacheFile = join(__dirname, `${hash}-${command}-${process.version}-${process.arch}.cache`);

/** The cache is optional: an installation may be read-only. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function saveCache(script: Script): void {
  const staged = `${cacheFile}.${process.pid}.cache`;
  attempt(() => {
    writeFileSync(staged, script.createCachedData(), { flush: true });
    renameSync(staged, cacheFile);
  });
  attempt(() => rmSync(staged, { force: true }));
}

/**
 * Node 20 spends a third of a render's processor time on optimising, mostly on inlining code that runs only briefly.
 * With less inlining, runs of every size are quicker. Node 24 gains nothing. V8 ties its cache to its flags, so this comes first.
 */
function limitInlining(): void {
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}

if (OWNS_PROCESS && RENDERING_MANY.includes(command) && process.versions.node.startsWith('20.'))
  limitInlining();
const cachedData = attempt(() => readFileSync(cacheFile));
const script = new Script(readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
if (!cachedData || script.cachedDataRejected) {
  process.once('exit', (status) => status === 0 && saveCache(script));
}
script.runInThisContext()(module, require, bundle, __dirname);
