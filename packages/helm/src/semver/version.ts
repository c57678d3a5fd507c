import { memoize } from '@nx-manifests/core';
import { MAX_UINT64 } from '@nx-manifests/gotemplate';

export interface Version {
  readonly major: bigint;
  readonly minor: bigint;
  readonly patch: bigint;
  /** What follows `-`, or `''`. */
  readonly prerelease: string;
  /** What follows `+`, or `''`. */
  readonly metadata: string;
  /** The text as it was written. */
  readonly original: string;
}

/** Dot-separated identifiers, as in a pre-release or in build metadata. */
export const IDENTIFIERS = String.raw`[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*`;

const VERSION = new RegExp(
  String.raw`^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:-(${IDENTIFIERS}))?(?:\+(${IDENTIFIERS}))?$`,
);
const PADDED_NUMBER = /(?:^|\.)0\d+(?:\.|$)/;

/** Lenient, as Helm is: `v1`, `1.2` and `01.2.3` are versions. */
export const parseVersion = memoize((text: string): Version | undefined => {
  const match = VERSION.exec(text);
  if (!match) return undefined;
  const [, major = '0', minor = '0', patch = '0', prerelease = '', metadata = ''] = match;
  const numbers = { major: BigInt(major), minor: BigInt(minor), patch: BigInt(patch) };
  if (PADDED_NUMBER.test(prerelease) || Object.values(numbers).some((n) => n > MAX_UINT64)) return undefined;
  return { ...numbers, prerelease, metadata, original: text };
});

/** The full form, with no `v`. */
export function formatVersion({ major, minor, patch, prerelease, metadata }: Version): string {
  return `${major}.${minor}.${patch}${prerelease && `-${prerelease}`}${metadata && `+${metadata}`}`;
}

/** -1, 0 or 1. Build metadata does not count. */
export function compareVersions(a: Version, b: Version): number {
  return compareNumbers(a, b, 3) || comparePrereleases(a.prerelease, b.prerelease);
}

/** Compares only the first `count` of major, minor and patch. */
export function compareNumbers(a: Version, b: Version, count: number): number {
  if (count >= 1 && a.major !== b.major) return order(a.major, b.major);
  if (count >= 2 && a.minor !== b.minor) return order(a.minor, b.minor);
  return count >= 3 ? order(a.patch, b.patch) : 0;
}

function comparePrereleases(a: string, b: string): number {
  if (a === b) return 0;
  if (a === '' || b === '') return a === '' ? 1 : -1;
  const [left, right] = [a.split('.'), b.split('.')];
  for (const [index, identifier] of left.entries()) {
    const other = right[index];
    if (other === undefined) return 1;
    if (identifier !== other) return compareIdentifiers(identifier, other);
  }
  return -1;
}

function compareIdentifiers(a: string, b: string): number {
  if (isNumber(a) && isNumber(b)) return order(BigInt(a), BigInt(b));
  if (isNumber(a) || isNumber(b)) return isNumber(a) ? -1 : 1;
  return order(a, b);
}

function isNumber(identifier: string): boolean {
  return /^\d+$/.test(identifier) && BigInt(identifier) <= MAX_UINT64;
}

function order<T extends bigint | string>(a: T, b: T): number {
  return a === b ? 0 : a < b ? -1 : 1;
}
