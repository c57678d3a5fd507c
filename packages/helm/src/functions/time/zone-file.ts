import { readFileSync } from 'node:fs';

// `Intl` has each zone's offsets but not its abbreviations (it calls CEST "GMT+2"), so those come
// from the system's zone files (RFC 8536), where Helm finds them too.
const ZONE_DIRECTORY = '/usr/share/zoneinfo';
const HEADER_SIZE = 44;
const TYPE_SIZE = 6;

interface Period {
  readonly start: number;
  readonly offset: number;
  readonly abbreviation: string;
}

const periodsByZone = new Map<string, readonly Period[]>();

/** The abbreviation that the zone last used for this offset. Undefined on systems without zone files. */
export function readAbbreviation(zone: string, instant: bigint, offset: number): string | undefined {
  const periods = periodsByZone.get(zone) ?? readPeriods(zone);
  periodsByZone.set(zone, periods);
  return periods.findLast((period) => period.offset === offset && period.start <= instant)?.abbreviation;
}

function readPeriods(zone: string): Period[] {
  try {
    const file = readFileSync(`${ZONE_DIRECTORY}/${zone}`);
    return parsePeriods(file.subarray(file.indexOf('TZif', HEADER_SIZE)));
  } catch {
    return [];
  }
}

/** Reads the file's second block, whose times have 64 bits. */
function parsePeriods(block: Buffer): Period[] {
  const changes = block.readUInt32BE(32);
  const typeIndexes = HEADER_SIZE + changes * 8;
  const types = typeIndexes + changes;
  const names = types + block.readUInt32BE(36) * TYPE_SIZE;
  const period = (start: number, typeIndex: number): Period => {
    const type = types + typeIndex * TYPE_SIZE;
    const name = names + block.readUInt8(type + 5);
    const abbreviation = block.toString('latin1', name, block.indexOf(0, name));
    return { start, offset: block.readInt32BE(type), abbreviation };
  };
  const later = Array.from({ length: changes }, (_, index) =>
    period(Number(block.readBigInt64BE(HEADER_SIZE + index * 8)), block.readUInt8(typeIndexes + index)),
  );
  return [period(-Infinity, 0), ...later];
}
