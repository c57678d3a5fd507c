import { isSystemError, isWithin, runProgram } from '@nx-manifests/core';
import {
  closeSync,
  constants,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  writeSync,
} from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { isUnderDaemon } from '../plugin/records';
import type { NxCommand } from './command-line';

const READING_TIME_MS = 100;

let isUnread = false;

/** Nx closes a plugin's output as soon as its last hook answers, and drops what it has not read by then. */
export async function letNxRead(): Promise<void> {
  if (isUnread) await setTimeout(READING_TIME_MS);
  isUnread = false;
}

/**
 * Prints at the end of an Nx command. Under the daemon, a hook's output goes to the daemon's log, and Nx has
 * no API to reach the user. So the text is also written directly to the command's terminal or pipe.
 */
export function printAfterRun(text: string, root: string, command: NxCommand): void {
  console.error(text);
  isUnread = !isUnderDaemon();
  if (!isUnderDaemon()) return;
  const [outlet, ...others] = new Set(
    process.platform === 'linux' ? errorStreams(root, command) : terminals(command),
  );
  // If several running commands match, we cannot tell which one to write to.
  if (outlet === undefined || others.length > 0) return;
  attempt(() => {
    const descriptor = openSync(outlet, constants.O_WRONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
    attempt(() => writeSync(descriptor, `${text}\n`));
    closeSync(descriptor);
  });
}

/**
 * Paths to the command's standard error, one for each terminal or pipe. Regular files are left out, because
 * we cannot share the command's write offset.
 */
function errorStreams(root: string, { args }: NxCommand): string[] {
  const streams = new Map<string, string>();
  for (const id of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    attempt(() => {
      if (!isCommand(readFileSync(`/proc/${id}/cmdline`, 'utf8').replaceAll('\0', ' '), args)) return;
      const stream = `/proc/${id}/fd/2`;
      const kind = statSync(stream);
      if (isWithin(readlinkSync(`/proc/${id}/cwd`), root) && (kind.isCharacterDevice() || kind.isFIFO()))
        streams.set(readlinkSync(stream), stream);
    });
  }
  return [...streams.values()];
}

function terminals({ args }: NxCommand): string[] {
  const listing = attempt(() => runProgram('ps', ['-xww', '-o', 'tty=,args=']))?.stdout.toString() ?? '';
  return listing.split('\n').flatMap((line) => {
    const [, terminal, commandLine = ''] = /^\s*(ttys?\d+|pts\/\d+)\s+(.*)/.exec(line) ?? [];
    return isCommand(commandLine, args) ? `/dev/${terminal}` : [];
  });
}

function isCommand(commandLine: string, args: readonly string[]): boolean {
  const ending = ` ${args.join(' ')}`;
  const text = commandLine.trimEnd();
  return text.endsWith(ending) && /\/nx(\.js)?$/.test(text.slice(0, -ending.length));
}

/** A process may end, or belong to another user. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}
