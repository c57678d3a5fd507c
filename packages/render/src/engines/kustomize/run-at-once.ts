import { runProgram } from '@nx-manifests/core';
import type { ByteString } from '@nx-manifests/helm';

/** A reader of releases cannot wait for events, so another process starts the programs and waits for them. */
const RUNNER = `
const { execFile } = require('node:child_process');
const { commands, folders } = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
const run = (cwd, [[program, ...args], ...others]) => new Promise((done) =>
  execFile(program, args, { cwd, encoding: 'latin1', maxBuffer: 2 ** 28 }, (error, output) =>
    done(error?.code === 'ENOENT' && others.length > 0 ? run(cwd, others) : error ? null : output)));
const outputs = [];
const queue = folders.entries();
const work = async () => { for (const [index, cwd] of queue) outputs[index] = await run(cwd, commands); };
Promise.all(Array.from({ length: require('node:os').availableParallelism() }, work))
  .then(() => process.stdout.write(JSON.stringify(outputs)));
`;

/** Runs the first of `commands` that is installed in each folder, on all cores. Gives null where it fails. */
export function runAtOnce(
  commands: readonly (readonly string[])[],
  folders: readonly string[],
  env: NodeJS.ProcessEnv,
): (ByteString | null)[] {
  const input = JSON.stringify({ commands, folders });
  const result = runProgram(process.execPath, ['-e', RUNNER], { input, env: { ...env, NODE_OPTIONS: '' } });
  return result?.succeeded
    ? (JSON.parse(result.stdout.toString()) as (string | null)[])
    : folders.map(() => null);
}
