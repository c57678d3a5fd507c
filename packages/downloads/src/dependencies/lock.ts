import { DiagnosticError, readIfPresent } from '@nx-manifests/core';
import {
  Field,
  stringifyYaml,
  toBytes,
  type ChartDependency,
  type ChartMetadata,
  type Dict,
  type Value,
} from '@nx-manifests/helm';
import { digestOf } from '../digest';

export interface Pin {
  readonly name: string;
  readonly version?: string;
  readonly repository?: string;
}

export interface Lock {
  readonly file: string;
  readonly digest: string;
  /** One for each dependency, in the same order. */
  readonly pins: readonly Pin[];
}

export function lockFileOf(chartDirectory: string, { apiVersion }: ChartMetadata): string {
  return `${chartDirectory}/${apiVersion === 'v1' ? 'requirements' : 'Chart'}.lock`;
}

/** Like Helm, reads either name, whatever the chart's `apiVersion`. */
export function findLockFile(chartDirectory: string, metadata: ChartMetadata): string | undefined {
  const names = ['Chart.lock', 'requirements.lock'].map((name) => `${chartDirectory}/${name}`);
  return [lockFileOf(chartDirectory, metadata), ...names].find((file) => readIfPresent(file));
}

export function readLock(file: string): Lock {
  const lock = Field.parse(readIfPresent(file) ?? Buffer.alloc(0), file);
  const pinOf = (entry: Field): Pin => ({
    name: entry.get('name').text(),
    version: entry.get('version').text(),
    repository: entry.get('repository').text(),
  });
  return { file, digest: lock.get('digest').text(), pins: lock.get('dependencies').items().map(pinOf) };
}

/** For an update, which also replaces a lock that cannot be read, as after a merge conflict. */
export function readPreviousLock(file: string): Lock | undefined {
  try {
    return readLock(file);
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}

export function isSameLock(a: Lock, b: Lock): boolean {
  return a.digest === b.digest && lockDigest([], a.pins) === lockDigest([], b.pins);
}

/** Helm's checksum of what was asked for, with aliases expanded, and what was chosen. */
export function lockDigest(dependencies: readonly ChartDependency[], pins: readonly Pin[]): string {
  return digestAsGoJson([dependencies.map(recordOf), pins.map(recordOf)]);
}

/** What Helm 2 wrote, which still counts for a `v1` chart. */
export function legacyLockDigest(dependencies: readonly ChartDependency[]): string {
  return digestAsGoJson({ dependencies: dependencies.map(recordOf) });
}

export function formatLock({ digest, pins }: Lock): Buffer {
  const entryOf = ({ name, repository = '', version = '' }: Pin): Dict =>
    new Map(Object.entries({ name, repository, version }).map(([key, text]) => [key, toBytes(text)]));
  const fields = { dependencies: pins.map(entryOf), digest, generated: new Date().toISOString() };
  return Buffer.from(stringifyYaml(new Map<string, Value>(Object.entries(fields))), 'latin1');
}

/** The order of the keys, and which are left out when empty, are Helm's. */
function recordOf(entry: Pin & Partial<ChartDependency>): object {
  return {
    name: entry.name,
    version: entry.version || undefined,
    repository: entry.repository ?? '',
    condition: entry.condition,
    tags: entry.tags?.length ? entry.tags : undefined,
    enabled: entry.enabled || undefined,
    'import-values': entry.importValues?.length ? entry.importValues : undefined,
    alias: entry.alias,
  };
}

/** Go escapes the characters that are special in HTML, and ranges are full of them. */
function digestAsGoJson(value: object): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return digestOf(JSON.stringify(value).replace(/[<>&\u2028\u2029]/g, escape));
}
