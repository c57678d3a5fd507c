import { isSystemError } from '@nx-manifests/core';
import { fstatSync, writeSync } from 'node:fs';

const DESCRIPTOR = 1;

let stream: NodeJS.WriteStream | undefined;

/** Writes directly where that works, since setting up `process.stdout` is a good part of a short run. */
export function writeStandardOutput(bytes: Buffer): void {
  let written = 0;
  try {
    // A Windows console takes text only through the stream.
    const isDirect = !stream && !fstatSync(DESCRIPTOR).isCharacterDevice();
    while (isDirect && written < bytes.length) written += writeSync(DESCRIPTOR, bytes, written);
  } catch (error) {
    if (!isSystemError(error, 'EAGAIN')) giveUp(error as Error);
  }
  if (written < bytes.length) (stream ??= process.stdout.on('error', giveUp)).write(bytes.subarray(written));
}

function giveUp(error: Error): never {
  // A reader such as `head` may close the pipe early, which is no fault.
  if (isSystemError(error, 'EPIPE')) process.exit();
  process.stderr.write(`error: cannot write to standard output: ${error.message}\n`);
  process.exit(1);
}
