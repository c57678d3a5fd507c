import { isPortableName } from '@nx-manifests/core';

export interface NameClaim {
  readonly directory: string;
  readonly wanted: string;
  /** Of several projects that want one name, a single favoured one gets it. */
  readonly isFavoured: boolean;
}

/**
 * Gives each folder a name that no other has, whatever the case. Projects that want the same name are
 * named after their paths, so that neither owes its name to the order of discovery.
 */
export function assignNames(
  claims: readonly NameClaim[],
  reserved: Iterable<string> = [],
): Map<string, string> {
  const taken = new Set([...reserved].map((name) => name.toLowerCase()));
  const rivals = new Map<string, NameClaim[]>();
  for (const claim of claims) {
    const key = claim.wanted.toLowerCase();
    rivals.set(key, [...(rivals.get(key) ?? []), claim]);
  }

  const names = new Map<string, string>();
  for (const [key, group] of rivals) {
    const contenders = group.length === 1 ? group : group.filter((claim) => claim.isFavoured);
    const [winner] = contenders;
    if (!winner || contenders.length > 1 || taken.has(key)) continue;
    names.set(winner.directory, winner.wanted);
    taken.add(key);
  }
  for (const { directory, wanted } of claims.filter((claim) => !names.has(claim.directory))) {
    const stem = directory === '.' || directory === wanted ? `${wanted}-chart` : portableName(directory);
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}`;
    names.set(directory, name);
    taken.add(name.toLowerCase());
  }
  return names;
}

export function portableName(text: string): string {
  if (isPortableName(text)) return text;
  const name = text
    .normalize('NFC')
    .replace(/[^\p{L}\p{N}_]+/gu, '-')
    .replace(/^[-_]+|-+$/g, '');
  return isPortableName(name) ? name : `app-${name}`;
}
