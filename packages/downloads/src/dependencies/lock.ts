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

/** Like Helm, accepts both `Chart.lock` and `requirements.lock`, whatever the chart's `apiVersion`. */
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

/**
 * Reads the lock before an update. An unreadable lock, as after a merge conflict, is no error, because the
 * update replaces it.
 */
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

/**
 * The checksum that Helm stores in a lock. It covers the declared dependencies, with repository aliases
 * expanded, and the chosen versions.
 */
export function lockDigest(dependencies: readonly ChartDependency[], pins: readonly Pin[]): string {
  return digestAsGoJson([dependencies.map(recordOf), pins.map(recordOf)]);
}

/** The checksum that Helm 2 stored. It is still valid for a chart with `apiVersion: v1`. */
export function legacyLockDigest(dependencies: readonly ChartDependency[]): string {
  return digestAsGoJson({ dependencies: dependencies.map(recordOf) });
}

export function formatLock({ digest, pins }: Lock): Buffer {
  const entryOf = ({ name, repository = '', version = '' }: Pin): Dict =>
    new Map(Object.entries({ name, repository, version }).map(([key, text]) => [key, toBytes(text)]));
  const fields = { dependencies: pins.map(entryOf), digest, generated: new Date().toISOString() };
  return Buffer.from(stringifyYaml(new Map<string, Value>(Object.entries(fields))), 'latin1');
}

/** The checksum must match Helm's, so the keys are in Helm's order, and the same empty ones are left out. */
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

/**
 * Go's JSON escapes `<`, `>` and `&`. Version ranges often contain them, so the checksum has to escape them
 * too.
 */
function digestAsGoJson(value: object): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return digestOf(JSON.stringify(value).replace(/[<>&\u2028\u2029]/g, escape));
}
