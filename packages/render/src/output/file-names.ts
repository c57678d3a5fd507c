import { groupOf, remembered, type Resource } from '@nx-manifests/core';

/** Leaves room for suffixes within the 255 bytes that file systems allow. */
const MAX_STEM_LENGTH = 150;

/**
 * A file name for each resource: `<kind>-<name>.yaml`, valid on Windows, and distinct even where case is
 * ignored. A name grows only as far as it must: by namespace, then by a hash.
 */
export function fileNamesOf(resources: readonly Resource[], defaultNamespace: string): string[] {
  const namespaceOf = (resource: Resource): string => resource.namespace || defaultNamespace;
  const identityHash = (resource: Resource): string =>
    shortHash(
      [groupOf(resource), resource.kind, namespaceOf(resource), resource.name, resource.generateName].join(
        '/',
      ),
    );
  const suffixes: ((resource: Resource, position: number) => string)[] = [
    (resource) => `.${portable(namespaceOf(resource)).slice(0, 63)}`,
    (resource) => `.${identityHash(resource)}`,
    (_, position) => `.${position + 1}`,
  ];

  const named = resources.map((resource) => ({ resource, stem: stemOf(resource) }));
  for (let round = 0; ; round++) {
    const byStem = new Map<string, typeof named>();
    for (const entry of named) remembered(byStem, entry.stem, () => []).push(entry);
    // `join` copies. A concatenation would keep each resource's text in memory for as long as its name.
    if (byStem.size === named.length) return named.map(({ stem }) => [stem, 'yaml'].join('.'));
    const suffixOf = suffixes[Math.min(round, suffixes.length - 1)]!;
    for (const rivals of byStem.values()) {
      const added = rivals.map(({ resource }, position) => suffixOf(resource, position));
      if (new Set(added).size > 1) rivals.forEach((rival, position) => (rival.stem += added[position]));
    }
  }
}

function stemOf({ kind, name, generateName }: Resource): string {
  // With no dot before the dash, the stem cannot be a device name such as `nul.x`.
  const prefix = portable(kind).replaceAll('.', '_') || 'unknown';
  const ownName = name || generateName.replace(/-$/, '') || 'unnamed';
  const stem = `${prefix}-${portable(ownName)}`;
  return stem.length > MAX_STEM_LENGTH ? `${stem.slice(0, MAX_STEM_LENGTH)}.${shortHash(stem)}` : stem;
}

function portable(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9.-]|\.(?=\.|$)|(?<=\.)\./g, '_');
}

function shortHash(text: string): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
