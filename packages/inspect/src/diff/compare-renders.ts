import { identityOf } from '@nx-manifests/core';
import { Concealer } from '../compare/concealer';
import { keyed, type SideRender, type SideResource } from '../compare/side-render';
import { compareTrees } from './compare-trees';
import { fieldChange } from './field-change';
import type { ResourceChange } from './report';

type Match = [before: SideResource | undefined, after: SideResource | undefined];

/** The resources that differ between two renders of one app, with the secrets of both masked. */
export function compareRenders(base: SideRender, work: SideRender): ResourceChange[] {
  const differing = matchResources(base, work).filter(([before, after]) => before?.text !== after?.text);
  if (differing.length === 0) return [];
  const concealer = new Concealer([base, work]);
  const { maskName } = concealer;
  return differing.flatMap(([before, after]): ResourceChange[] => {
    const [old, current] = [before, after].map((resource) => resource && concealer.conceal(resource));
    const changes =
      old && current ? compareTrees(old, current, maskName) : [fieldChange('', old, current, maskName)];
    if (changes.length === 0) return [];
    const { apiVersion, kind, name, generateName, namespace, source } = (after ?? before)!;
    const action = !before ? 'added' : !after ? 'removed' : 'changed';
    const names = { name: maskName(name || generateName), namespace: maskName(namespace) };
    return [{ apiVersion, kind, ...names, source, action, changes }];
  });
}

function matchResources(base: SideRender, work: SideRender): Match[] {
  const unmatched = new Map(keyed(base.resources));
  const matches = keyed(work.resources).map(([key, after]): Match => {
    const before = unmatched.get(key);
    unmatched.delete(key);
    return [before, after];
  });
  // Adding an explicit `namespace` equal to the one that a resource already had does not make it a new
  // resource.
  const left = new Set(unmatched.values());
  const byIdentity = new Map([...left].map((before) => [identityOf(before, base.namespace), before]));
  for (const match of matches) {
    const before = !match[0] && match[1]?.name && byIdentity.get(identityOf(match[1], work.namespace));
    if (before && left.delete(before)) match[0] = before;
  }
  return [...matches, ...[...left].map((before): Match => [before, undefined])];
}
