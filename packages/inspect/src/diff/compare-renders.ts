import { shownPath } from '@nx-manifests/core';
import { Concealer } from '../compare/concealer';
import type { SideRender } from '../compare/side-render';
import { compareTrees } from './compare-trees';
import { fieldChange } from './field-change';
import { matchResources } from './match-resources';
import type { ResourceChange } from './report';

/** The resources that differ between two renders of one app, with the secrets of both masked. */
export function compareRenders(
  base: SideRender,
  work: SideRender,
  environments?: readonly [string, string],
): ResourceChange[] {
  const differing = matchResources(base, work, environments).filter(
    ([before, after]) => before?.text !== after?.text,
  );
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
    const renamed = before && after && before.name !== name && { previousName: maskName(before.name) };
    return [{ apiVersion, kind, ...names, ...renamed, source: shownPath(source), action, changes }];
  });
}
