import { identityOf, remembered } from '@nx-manifests/core';
import { keyed, type SideRender, type SideResource } from '../compare/side-render';

export type Match = [before: SideResource | undefined, after: SideResource | undefined];

/** What a resource is known by on its side. Resources with the same key are one, if no third has that key. */
type KeyOf = (resource: SideResource, side: 0 | 1) => string;

/** A digest in hex, one from Kustomize, or any other long word with a digit. */
const HASH_SUFFIX =
  /[-.](?:(?=[a-f]*\d)[\da-f]{5,}|[a-f]{8,}|[2456789bcdfghkmt]{10}|(?=[a-z]*\d)[\da-z]{10,})$/;

/** Pairs the resources of two renders. `environments` is given if they are of two different ones. */
export function matchResources(
  base: SideRender,
  work: SideRender,
  environments?: readonly [string, string],
): Match[] {
  const unmatched = new Map(keyed(base.resources));
  const matches = keyed(work.resources).map(([key, after]): Match => {
    const before = unmatched.get(key);
    unmatched.delete(key);
    return [before, after];
  });
  const left = new Set(unmatched.values());

  function matchBy(keyOf: KeyOf): void {
    const groups = new Map<string, { before: SideResource[]; open: Match[] }>();
    const groupOfKey = (key: string): { before: SideResource[]; open: Match[] } =>
      remembered(groups, key, () => ({ before: [], open: [] }));
    for (const before of left) if (before.name) groupOfKey(keyOf(before, 0)).before.push(before);
    for (const match of matches)
      if (!match[0] && match[1]?.name) groupOfKey(keyOf(match[1], 1)).open.push(match);
    for (const { before, open } of groups.values()) {
      if (before.length === 1 && open.length === 1) left.delete((open[0]![0] = before[0]!));
    }
  }

  const namespaces = [base.namespace, work.namespace] as const;
  const withoutHash = (resource: SideResource): SideResource => ({
    ...resource,
    name: resource.name.replace(HASH_SUFFIX, '-#'),
  });
  // Writing out the namespace that a resource already had does not make it a new one.
  matchBy((resource, side) => identityOf(resource, namespaces[side]));
  matchBy((resource, side) => identityOf(withoutHash(resource), namespaces[side]));
  if (environments) {
    const general = (text: string, side: 0 | 1): string => withoutWord(text, environments[side]);
    const keyOf = (resource: SideResource, side: 0 | 1, namespace: string): string =>
      identityOf({ ...resource, name: general(withoutHash(resource).name, side), namespace }, '');
    const placeOf = ({ namespace }: SideResource, side: 0 | 1): string =>
      namespace === namespaces[side] ? '' : general(namespace, side);
    matchBy((resource, side) => identityOf({ ...resource, namespace: placeOf(resource, side) }, ''));
    matchBy((resource, side) => keyOf(resource, side, placeOf(resource, side)));
    matchBy((resource, side) => keyOf(resource, side, ''));
  }
  return [...matches, ...[...left].map((before): Match => [before, undefined])];
}

/** `web-prod-db` and `prod-web-db` are `web-db` without `prod`. */
function withoutWord(name: string, word: string): string {
  return `-${name}-`.replaceAll(`-${word}-`, '-').slice(1, -1);
}
