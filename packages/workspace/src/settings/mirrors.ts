import { joinPath, leadsOutside } from '@nx-manifests/core';
import type { SettingsNode } from './settings-node';

/** Stands in for every address that starts with `prefix`. */
export interface Mirror {
  readonly prefix: string;
  /** Another address, or a folder from the workspace's root. */
  readonly target: string;
  readonly isFolder: boolean;
}

/** An address without its scheme, user, letter case and `.git`: `git@host:Team/Repo.git` is `host/team/repo`. */
export function plainAddress(address: string): string {
  const hasScheme = /^[a-z+]+:\/\//i.test(address);
  const rest = address
    .trim()
    .replace(/^[a-z+]+:\/\//i, '')
    .replace(/^[^@/]*@/, '');
  return (
    hasScheme ? rest.replace(/^([^/:]+):(22|443)(?=\/)/, '$1') : rest.replace(/^([^/:]+):(?!\d+\/)\/?/, '$1/')
  )
    .toLowerCase()
    .replace(/\/+$/, '')
    .replace(/\.git$/, '');
}

/** Longest prefix first. */
export function readMirrors(node: SettingsNode | undefined): Mirror[] {
  const mirrors = [...(node?.entries() ?? [])].map(([prefix, entry]) => {
    const written = entry.text();
    const isFolder = !written.includes('://');
    const target = isFolder ? joinPath('.', written.replaceAll('\\', '/')) : written.replace(/\/+$/, '');
    if (isFolder && leadsOutside(target)) entry.fail("a mirror's folder must be inside the workspace");
    return { prefix: plainAddress(prefix), target, isFolder };
  });
  return mirrors.sort((a, b) => b.prefix.length - a.prefix.length);
}

/** The mirror of an address, with the rest of the address after its prefix added to the target. */
export function mirrorOf(mirrors: readonly Mirror[], address: string): Mirror | undefined {
  const plain = plainAddress(address);
  const mirror = mirrors.find(({ prefix }) => plain === prefix || plain.startsWith(`${prefix}/`));
  if (!mirror) return undefined;
  // The prefix is compared without its letter case, and the rest keeps its own.
  const depth = plain.slice(mirror.prefix.length).split('/').length - 1;
  const rest =
    depth > 0
      ? address
          .replace(/(\.git)?\/*$/, '')
          .split(/[/:]/)
          .slice(-depth)
      : [];
  return rest.includes('..') ? undefined : { ...mirror, target: [mirror.target, ...rest].join('/') };
}

export function mirroredFolder(mirrors: readonly Mirror[], address: string): string | undefined {
  const mirror = mirrorOf(mirrors, address);
  return mirror?.isFolder ? joinPath('.', mirror.target) : undefined;
}

/** The address to download from: a mirror's if it names one, and else the address itself. */
export function mirroredAddress(mirrors: readonly Mirror[], address: string): string {
  // A query may be a signature, which is for the original host alone.
  const mirror = mirrorOf(mirrors, address.replace(/[?#].*/, ''));
  return mirror && !mirror.isFolder ? mirror.target : address;
}
