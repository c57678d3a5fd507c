import { isSystemError } from './error';

export interface ProgramResult {
  readonly succeeded: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

const MAX_OUTPUT_BYTES = 2 ** 29;

/** Runs a program from PATH without a shell. `undefined` where it is not installed. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: { cwd?: string; input?: Buffer | string; env?: NodeJS.ProcessEnv } = {},
): ProgramResult | undefined {
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const result = spawnSync(program, args, { env: process.env, ...options, maxBuffer: MAX_OUTPUT_BYTES });
  if (isSystemError(result.error, 'ENOENT')) return undefined;
  // A program that fails before it reads its input closes the pipe. That error is ignored, because the
  // program's own message says more.
  if (result.error && !isSystemError(result.error, 'EPIPE')) throw result.error;
  return { succeeded: result.status === 0, stdout: result.stdout, stderr: result.stderr.toString().trim() };
}
