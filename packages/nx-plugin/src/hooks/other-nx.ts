import { REFRESH_VARIABLE } from '../plugin/create-nodes';
import type { NxCommand } from './command-line';

export interface NxResult {
  readonly succeeded: boolean;
  readonly output: string;
}

/**
 * Starts the same Nx installation that runs `command`. It must not block: the daemon may call this plugin
 * meanwhile.
 */
export function runOtherNx(
  root: string,
  command: NxCommand,
  args: readonly string[],
  variables: NodeJS.ProcessEnv,
): Promise<NxResult> {
  const { execFile } = require('node:child_process') as typeof import('node:child_process');
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^NX_(MANIFESTS_|DAEMON_PROCESS$)/.test(name),
  );
  const options = { cwd: root, env: { ...Object.fromEntries(inherited), ...variables }, maxBuffer: Infinity };
  return new Promise((resolve) =>
    execFile(process.execPath, [command.argv[1]!, ...args], options, (error, stdout, stderr) =>
      resolve({ succeeded: !error, output: stdout + stderr }),
    ),
  );
}

/** The daemon infers its graph again for a command whose environment differs from that of the last. */
export async function refreshDaemon(root: string, command: NxCommand): Promise<void> {
  const variables = { NX_DAEMON: 'true', [REFRESH_VARIABLE]: String(Date.now()) };
  await runOtherNx(root, command, ['show', 'projects'], variables);
}
