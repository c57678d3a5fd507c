import { fingerprint, identityOf, type Resource } from '@nx-manifests/core';

/** Two different resources that Kubernetes would take for one. */
export interface Clash {
  readonly earlier: Resource;
  readonly later: Resource;
}

/** Leaves one resource of each identity. Where two differ, the later one stays, and the pair is a clash. */
export function withoutRepeats<R extends Resource>(
  resources: readonly R[],
  defaultNamespace: string,
): { resources: R[]; clashes: Clash[] } {
  const distinct = new Map<string, R>();
  const clashes: Clash[] = [];
  for (const later of resources) {
    const identity =
      later.name && later.kind ? identityOf(later, defaultNamespace) : fingerprint(later.data());
    const earlier = distinct.get(identity);
    if (earlier && fingerprint(earlier.data()) === fingerprint(later.data())) continue;
    if (earlier) clashes.push({ earlier, later });
    distinct.set(identity, later);
  }
  return { resources: [...distinct.values()], clashes };
}
