import { secondsOf, SECONDS_PER_DAY, zeroPad, type WallClock } from './calendar';
import { readAbbreviation } from './zone-file';

/** Instants are seconds since 1970; offsets are seconds east of UTC. */
export interface Zone {
  readonly name: string;
  offsetAt(instant: bigint): number;
  abbreviationAt(instant: bigint): string;
}

export function fixedZone(name: string, offset: number): Zone {
  return { name, offsetAt: () => offset, abbreviationAt: () => name };
}

export const UTC = fixedZone('UTC', 0);

export const LOCAL: Zone = {
  name: 'Local',
  offsetAt: (instant) => Math.round(-dateOf(instant).getTimezoneOffset() * 60) || 0,
  abbreviationAt: (instant) =>
    (findZone(new Intl.DateTimeFormat().resolvedOptions().timeZone ?? '') ?? UTC).abbreviationAt(instant),
};

const zones = new Map([UTC, LOCAL].map((zone) => [zone.name, zone]));

/** `Intl` also knows names that Go does not: `PST`, `+01:00`, `europe/paris`. */
const IANA_NAME = /^(?![A-Z]{3}$)[A-Z][\w+-]*(?:\/[A-Z][\w+-]*)*$|^(?:[CEMW]ET|[EHM]ST|GMT|UCT|PRC|RO[CK])$/;

export function findZone(name: string): Zone | undefined {
  const zone = zones.get(name) ?? (IANA_NAME.test(name) ? loadZone(name) : undefined);
  if (zone) zones.set(name, zone);
  return zone;
}

/**
 * The instant at which the zone's clocks show `clock`. If a change of offset skips or repeats that time, this
 * chooses as Go does.
 */
export function instantOf(clock: WallClock, zone: Zone): bigint {
  const asUtc = secondsOf(clock);
  const estimate = asUtc - BigInt(zone.offsetAt(asUtc));
  return asUtc - BigInt(zone.offsetAt(estimate));
}

function loadZone(name: string): Zone | undefined {
  const format = offsetFormat(name);
  if (!format) return undefined;
  const canonical = format.resolvedOptions().timeZone;
  if (canonical !== name && canonical.toLowerCase() === name.toLowerCase()) return undefined;
  const offsetAt = (instant: bigint): number => parseOffset(format.format(dateOf(instant)));
  const abbreviationAt = (instant: bigint): string =>
    readAbbreviation(name, instant, offsetAt(instant)) ?? numericAbbreviation(offsetAt(instant));
  return { name, offsetAt, abbreviationAt };
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

function parseOffset(formatted: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(formatted) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '+' || size === 0 ? size : -size;
}

function numericAbbreviation(offset: number): string {
  if (offset === 0) return 'UTC';
  const minutes = Math.trunc(Math.abs(offset) / 60);
  const digits = zeroPad(Math.trunc(minutes / 60), 2) + (minutes % 60 ? zeroPad(minutes % 60, 2) : '');
  return (offset < 0 ? '-' : '+') + digits;
}

const LAST_DATE = 99_000_000 * SECONDS_PER_DAY;

function dateOf(instant: bigint): Date {
  return new Date(Math.max(-LAST_DATE, Math.min(LAST_DATE, Number(instant))) * 1000);
}
