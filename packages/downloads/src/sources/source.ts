import { compareVersions, parseVersion, satisfies } from '@nx-manifests/helm';
import { fault } from '../fault';

export interface Archive {
  readonly content: Buffer;
  /** For an archive from a registry, the digest of its manifest. */
  readonly manifestDigest?: string;
}

/** One version of a chart, as its repository describes it. */
export interface Release {
  readonly version: string;
  readonly digest?: string;
  download(): Promise<Archive>;
}

/** A chart repository or a registry. */
export interface Source {
  /** The address without credentials, which is safe to show. */
  readonly address: string;
  /** The newest release within the range. */
  find(name: string, range: string): Promise<Release>;
}

/**
 * A range normally ignores build metadata. A range that includes it, such as `1.0.0+b2`, asks for exactly
 * that build.
 */
export function isWanted(version: string, range: string): boolean {
  return range.includes('+') && parseVersion(range) ? version === range : satisfies(version, range);
}

export function newestFirst(versions: readonly string[]): string[] {
  const parsed = versions.flatMap((version) => parseVersion(version) ?? []);
  return parsed.sort((a, b) => compareVersions(b, a)).map(({ original }) => original);
}

export function chooseVersion(available: readonly string[], range: string, address: string): string {
  const versions = newestFirst(available);
  const chosen = versions.includes(range) ? range : versions.find((version) => isWanted(version, range));
  if (chosen !== undefined) return chosen;
  if (versions.length === 0) throw fault('chart-not-found', `${address} has no chart of that name`);
  const newest = `the newest are ${versions.slice(0, 5).join(', ')}`;
  throw fault('version-not-found', `${address} has no version that matches ${range}`, newest);
}
