import type { Resource } from '@nx-manifests/core';
import { DEPLOY_EVENTS, locateText } from '@nx-manifests/workspace';
import type { Check } from './check';

/** kubectl and Flux know no hooks, so they would run a chart's clean-up Job on every deploy. */
export const checkHooks: Check = (resources, { release, files }) => {
  if (release.inclusions.includeHooks !== undefined) return [];
  const isForLater = (event: string): boolean => /-(delete|rollback)$/.test(event);
  const runs = ({ kind }: Resource): number => Number(kind === 'Job' || kind === 'Pod');
  return resources
    .filter(({ hooks }) => hooks.length > 0 && hooks.every(isForLater))
    .sort((a, b) => runs(b) - runs(a))
    .map(({ kind, name, generateName, hooks, source }) => ({
      code: 'hook-on-deploy',
      message: `${kind}/${name || generateName} is a ${hooks.join(' and ')} hook, but kubectl and Flux apply it on every deploy`,
      location: locateText(files, source, 'helm.sh/hook'),
      notes: [
        `to leave it out, set includeHooks: [${DEPLOY_EVENTS.join(', ')}]`,
        'to keep it for Argo CD, which knows delete hooks, set includeHooks: true',
      ],
    }));
};
