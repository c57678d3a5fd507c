import { knownNamesNotes } from '@nx-manifests/core';
import type { SettingsNode } from './settings-node';

/** Which kinds of resource reach the output. A project's choice overrides the workspace's. */
export interface Inclusions {
  readonly includeCrds: boolean;
  /** All hooks, none, or those of the listed events. Where it is not set, all are written. */
  readonly includeHooks?: boolean | readonly string[];
  readonly includeTests: boolean;
}

export const INCLUSION_KEYS = ['includeCrds', 'includeHooks', 'includeTests'] as const;

/** The events that Helm runs when it deploys. */
export const DEPLOY_EVENTS = ['pre-install', 'post-install', 'pre-upgrade', 'post-upgrade'];
const HOOK_EVENTS = [...DEPLOY_EVENTS, 'pre-delete', 'post-delete', 'pre-rollback', 'post-rollback'];

/** Only the keys that are set, so that the result can be spread over defaults. */
export function readInclusions({
  includeCrds,
  includeHooks,
  includeTests,
}: Partial<Record<keyof Inclusions, SettingsNode>>): Partial<Inclusions> {
  return {
    ...(includeCrds && { includeCrds: includeCrds.flag() }),
    ...(includeHooks && {
      includeHooks: includeHooks.isList
        ? includeHooks.items().map(readHookEvent)
        : includeHooks.flag('true, false or a list of hook events'),
    }),
    ...(includeTests && { includeTests: includeTests.flag() }),
  };
}

function readHookEvent(node: SettingsNode): string {
  const event = node.text();
  if (event === 'test')
    node.fail("test hooks are not chosen with 'includeHooks'", ["set 'includeTests: true'"]);
  return HOOK_EVENTS.includes(event)
    ? event
    : node.fail(`unknown hook event '${event}'`, knownNamesNotes(event, 'events', HOOK_EVENTS));
}

/** Whether a resource that is a hook for these events, or for none, reaches the output. */
export function isIncluded(
  hooks: readonly string[],
  { includeHooks = true, includeTests }: Inclusions,
): boolean {
  if (hooks.length === 0) return true;
  if (hooks.includes('test')) return includeTests;
  return typeof includeHooks === 'boolean'
    ? includeHooks
    : hooks.some((event) => includeHooks.includes(event));
}
