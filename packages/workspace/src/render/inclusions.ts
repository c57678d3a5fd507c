import type { Diagnostic, FileSystem } from '@nx-manifests/core';
import { hookEvents, type Dict } from '@nx-manifests/helm';
import { locateText } from '../files/locate-text';
import { DEPLOY_EVENTS, type Inclusions } from '../settings/inclusions';
import type { Resource } from './resource';

export { isIncluded } from '../settings/inclusions';

/** The events of a resource's `helm.sh/hook` annotation. */
export function hooksOf(resource: Dict): string[] {
  const metadata = resource.get('metadata');
  const annotations = metadata instanceof Map ? metadata.get('annotations') : undefined;
  const events = annotations instanceof Map ? annotations.get('helm.sh/hook') : undefined;
  return typeof events === 'string' ? hookEvents(events) : [];
}

/** kubectl and Flux know no hooks, so they would run a chart's clean-up Job on every deploy. */
export function hookWarnings(
  files: FileSystem,
  resources: readonly Resource[],
  { includeHooks }: Inclusions,
): Diagnostic[] {
  if (includeHooks !== undefined) return [];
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
}
