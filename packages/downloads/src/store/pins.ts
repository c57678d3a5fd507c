import { DiagnosticError } from '@nx-manifests/core';
import { Field } from '@nx-manifests/helm';

export const LOCK_FILE = 'nx-manifests.lock';

/** Nx hashes nothing under `.nx` or `node_modules`, so the store has a folder of its own. */
export const STORE_FOLDER = '.nx-manifests';

/** A chart as a release asks for it. */
export interface WantedChart {
  /** A chart repository, `oci://host/path`, or the address of the archive itself. */
  readonly repository: string;
  readonly name: string;
  /** A version or a range. */
  readonly version: string;
}

/** An entry of the lock. */
export interface ChartPin {
  readonly repository: string;
  readonly name: string;
  /** The version or range that releases ask for. */
  readonly requested: string;
  readonly version: string;
  readonly digest: string;
}

/** By `pinKey`. */
export type ChartPins = ReadonlyMap<string, ChartPin>;

export function isArchiveAddress(address: string): boolean {
  return /^https?:\/\/[^/]+\/[^?#]*\.(tgz|tar\.gz)([?#]|$)/i.test(address);
}

/** Without the user and the query, which can hold a password or a signature. */
export function publicAddress(address: string): string {
  return address.replace(/^([a-z]+:\/\/)[^/]*@/i, '$1').replace(/\/*([?#].*)?$/, '');
}

export function pinKey({ repository, name, version }: WantedChart): string {
  return JSON.stringify([publicAddress(repository), name, version]);
}

/** The name holds the digest, so a file in the store never changes. */
export function storePathOf({ name, version, digest }: ChartPin): string {
  const label = `${name}-${version}`.replace(/[^\w.-]/g, '_').slice(0, 80);
  return `${STORE_FOLDER}/charts/${label}-${digest.slice('sha256:'.length)}.tgz`;
}

export function parsePins(content: Buffer | undefined): Map<string, ChartPin> {
  const entries = content ? Field.parse(content, LOCK_FILE).get('charts').items() : [];
  return new Map(entries.map(readPin).map((pin) => [pinKey({ ...pin, version: pin.requested }), pin]));
}

function readPin(entry: Field): ChartPin {
  const read = (key: keyof ChartPin, form = /./): string => {
    const text = entry.get(key).text();
    if (form.test(text)) return text;
    throw new DiagnosticError({
      code: 'stale-lock',
      message: `an entry has no valid '${key}'`,
      location: entry.location(),
      notes: ['restore the file, or run `nx-manifests deps --update` to write it again'],
    });
  };
  return {
    repository: read('repository'),
    name: read('name'),
    requested: read('requested'),
    version: read('version'),
    digest: read('digest', /^sha256:[0-9a-f]{64}$/),
  };
}

/** Sorted, and without a date, so that branches seldom conflict. */
export function formatPins(pins: ChartPins): string {
  const { stringify } = require('yaml') as typeof import('yaml');
  const charts = [...pins.keys()].sort().map((key) => pins.get(key));
  const body = stringify({ charts }, { version: '1.1', lineWidth: 0, aliasDuplicateObjects: false });
  return `# Written by \`nx-manifests deps\`. Commit this file.\n${body}`;
}
