import { counted, groupBy, shortList } from '@nx-manifests/core';
import type { FieldChange, PairDiff, ResourceChange } from '@nx-manifests/inspect';

const LISTED_RESOURCES = 3;

interface Target {
  readonly pair: PairDiff;
  readonly resource: ResourceChange;
}

/** Changes that several resources have in common, so that they are shown once. */
export interface Block {
  readonly action: ResourceChange['action'];
  /** The resource's name, or the number of resources if they have different names. */
  readonly title: string;
  /** One for each app, such as `web (dev, prod)`. */
  readonly places: readonly string[];
  readonly changes: FieldChange[];
}

/** Changed resources come first, then removed and added ones, which are long and need less reading. */
export function blocksOf(pairs: readonly PairDiff[]): Block[] {
  const targets = pairs.flatMap((pair) => pair.resources.map((resource) => ({ pair, resource })));
  const occurrences = targets.flatMap(({ resource }, target) =>
    resource.changes.filter(({ isVersionLabel }) => !isVersionLabel).map((change) => ({ change, target })),
  );
  const repeated = groupBy(occurrences, ({ change }) => sameness(change)).map((group) => {
    const { change } = group[0]!;
    const isOnePath = group.every((other) => other.change.path === change.path);
    return {
      change: isOnePath ? change : { ...change, path: anyContainer(change.path) },
      indexes: [...new Set(group.map(({ target }) => target))],
    };
  });
  const blocks = groupBy(repeated, ({ indexes }) => indexes.join()).map((group) => ({
    ...describe(group[0]!.indexes.map((index) => targets[index]!)),
    changes: group.map(({ change }) => change),
  }));
  return ['changed', 'removed', 'added'].flatMap((action) =>
    blocks.filter((block) => block.action === action),
  );
}

/**
 * Leaves the container's name out of a path. Containers are mostly named after their app, so equal changes
 * would not be grouped otherwise.
 */
function anyContainer(path: string): string {
  return path.replace(/\b(containers|initContainers)\[[^\]]+\](?=.)/, '$1[*]');
}

function sameness({ path, action, lines }: FieldChange): string {
  return JSON.stringify([anyContainer(path), action, lines]);
}

function describe(targets: readonly Target[]): Omit<Block, 'changes'> {
  const names = new Set(targets.map(nameOf));
  const kinds = new Set(targets.map(({ resource }) => resource.kind));
  const isNamedAfterApps =
    kinds.size === 1 && targets.every(({ pair, resource }) => resource.name === pair.app);
  const places = groupBy(targets, ({ pair }) => pair.app).flatMap((ofApp) => {
    const environments = groupBy(ofApp, ({ pair }) => pair.environment).map((group) => ({
      name: group[0]!.pair.environment,
      resources: group.map(nameOf),
    }));
    return groupBy(environments, ({ resources }) => resources.join()).map((alike) => {
      const place = `${ofApp[0]!.pair.app} (${alike.map(({ name }) => name).join(', ')})`;
      return names.size > 1 && !isNamedAfterApps
        ? `${place}: ${shortList(alike[0]!.resources, LISTED_RESOURCES)}`
        : place;
    });
  });
  const { action, kind } = targets[0]!.resource;
  const several = counted(targets.length, kinds.size === 1 ? `${kind} resource` : 'resource');
  return { action, title: names.size === 1 ? nameOf(targets[0]!) : several, places };
}

/** Includes the namespace only if the app has another changed resource of the same kind and name. */
function nameOf({ pair, resource }: Target): string {
  const { kind, name, previousName, namespace } = resource;
  const hasTwin = pair.resources.some(
    (other) => other !== resource && other.name === name && other.kind === kind,
  );
  const names = previousName === undefined ? name : `${previousName}, renamed to ${name}`;
  return hasTwin && namespace ? `${kind}/${namespace}/${names}` : `${kind}/${names}`;
}

export function changeHeading({ path, action }: FieldChange): string {
  return action === 'reordered' ? `${path} (order)` : path;
}
