import { isSystemError } from '@nx-manifests/core';
import { readlinkSync } from 'node:fs';
import type { Input } from './filesets';

/** The zone in which templates read dates. `Intl` comes last, since it takes long to load. */
export function localTimeZone(): string {
  const name = process.env['TZ'] ?? linkedZone() ?? new Intl.DateTimeFormat().resolvedOptions().timeZone;
  // TZ may name the system's own file, and then says nothing of the zone.
  return (name.endsWith('/localtime') ? `${name}-${linkedZone()}` : name).replace(/^Etc\/UTC$/, 'UTC');
}

/** As an option, the zone would also reach the hash of the project's other targets. */
export function timeZoneInput(): Input {
  const word = localTimeZone().replace(/[^\w/+-]/g, (character) => `_${character.charCodeAt(0)}`);
  return { runtime: `echo zone:${word}` };
}

function linkedZone(): string | undefined {
  try {
    return /zoneinfo\/(.+)/.exec(readlinkSync('/etc/localtime'))?.[1];
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}
