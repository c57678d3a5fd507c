import { hookEvents } from '@nx-manifests/helm';
import type { DataMap } from '@nx-manifests/layers';
import type { Inclusions } from '../settings/project-settings';

/** Whether a resource that is a hook for these events, or for none, reaches the output. */
export function isIncluded(hooks: readonly string[], { includeHooks, includeTests }: Inclusions): boolean {
  return hooks.length === 0 || (hooks.includes('test') ? includeTests : includeHooks);
}

/** The hook events of a resource that layers have made or changed. */
export function hooksOf(resource: DataMap): string[] {
  const metadata = resource.get('metadata');
  const annotations = metadata instanceof Map ? metadata.get('annotations') : undefined;
  const events = annotations instanceof Map ? annotations.get('helm.sh/hook') : undefined;
  return typeof events === 'string' ? hookEvents(events) : [];
}
