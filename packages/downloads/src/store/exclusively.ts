import { isSystemError, statsOf } from '@nx-manifests/core';
import { mkdirSync, rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** An action takes milliseconds, so a marker of this age was left by a process that died. */
const STALE_MS = 20_000;
const POLL_MS = 20;

/** Runs `action` while no other process runs one with the same marker. Making a folder is atomic everywhere. */
export async function exclusively<T>(marker: string, action: () => T): Promise<T> {
  while (!claim(marker)) await setTimeout(POLL_MS);
  try {
    return action();
  } finally {
    rmSync(marker, { recursive: true, force: true });
  }
}

function claim(marker: string): boolean {
  try {
    mkdirSync(marker);
    return true;
  } catch (error) {
    if (!isSystemError(error, 'EEXIST')) throw error;
    const made = statsOf(marker)?.mtimeMs;
    if (made !== undefined && Math.abs(Date.now() - made) > STALE_MS)
      rmSync(marker, { recursive: true, force: true });
    return false;
  }
}
