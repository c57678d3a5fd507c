import { knownNamesNotes, remembered, unlessFaulty, UsageError } from '@nx-manifests/core';
import { appNames, catalogOf, type Selection } from '@nx-manifests/releases';
import type { Release, Workspace } from '@nx-manifests/workspace';

/** What one side has under a name. */
export interface Entry {
  readonly release?: Release;
  /** Why the side cannot render it, or the release that would declare it. */
  readonly skipReason?: string;
}

/** One app in one environment, on the sides that have it. */
export interface ReleasePair {
  readonly app: string;
  readonly environment: string;
  /** The base's environment and the other side's, where they differ. */
  readonly between?: readonly [string, string];
  base?: Entry;
  work?: Entry;
}

/** Pairs releases by their output folder. The selection may name what only one side has. */
export function pairReleases(
  base: Workspace,
  work: Workspace,
  { apps = [], environments = [] }: Selection,
): ReleasePair[] {
  const isSelected = appSelector([work, base], apps);
  const pairs = new Map<string, ReleasePair>();
  for (const [side, workspace] of [
    ['work', work],
    ['base', base],
  ] as const) {
    for (const [{ name: app, environment }, entry] of entriesOfCatalog(workspace)) {
      if (!isSelected(app)) continue;
      remembered(pairs, `${environment}/${app}`, (): ReleasePair => ({ app, environment }))[side] ??= entry;
    }
  }
  const known = environmentsOfPairs(work, [...pairs.values()]);
  const unknown = environments.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const notes = knownNamesNotes(unknown, 'environments', known);
    throw new UsageError({
      code: 'unknown-environment',
      message: `neither side has the environment '${unknown}'`,
      notes,
    });
  }
  return byApp(
    [...pairs.values()].filter(
      ({ environment }) => environments.length === 0 || environments.includes(environment),
    ),
  );
}

/** Pairs each app's release in one environment, as the base, with its release in another. */
export function pairEnvironments(
  workspace: Workspace,
  [from, to]: readonly [string, string],
  apps: readonly string[] = [],
): ReleasePair[] {
  const isSelected = appSelector([workspace], apps);
  const entries = entriesOfCatalog(workspace);
  const known = environmentsOfPairs(
    workspace,
    entries.map(([release]) => release),
  );
  const unknown = [from, to].find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const notes = knownNamesNotes(unknown, 'environments', known);
    throw new UsageError({ code: 'unknown-environment', message: `unknown environment '${unknown}'`, notes });
  }
  const pairs = new Map<string, ReleasePair>();
  for (const [side, name] of [
    ['base', from],
    ['work', to],
  ] as const) {
    for (const [{ name: app, environment }, entry] of entries) {
      if (environment !== name || !isSelected(app)) continue;
      remembered(pairs, app, (): ReleasePair => ({ app, environment: to, between: [from, to] }))[side] ??=
        entry;
    }
  }
  if (pairs.size === 0 && apps.length > 0) {
    const message = `neither ${from} nor ${to} has ${apps.join(' or ')}`;
    throw new UsageError({ code: 'unknown-environment', message });
  }
  return byApp([...pairs.values()]);
}

/** The declared ones in their order, then any others that the pairs have. */
export function environmentsOfPairs(
  { settings }: Workspace,
  pairs: readonly Pick<ReleasePair, 'environment'>[],
): string[] {
  const declared = settings.environments?.keys() ?? [];
  return [...new Set([...declared, ...pairs.map(({ environment }) => environment).sort()])];
}

/** The rendered releases, then the skipped ones. */
function entriesOfCatalog(workspace: Workspace): [Pick<Release, 'name' | 'environment'>, Entry][] {
  const { releases, skipped } = catalogOf(workspace);
  return [
    ...releases.map((release): [Release, Entry] => [release, { release }]),
    ...skipped.map((skip): [typeof skip, Entry] => [skip, { skipReason: skip.reason }]),
  ];
}

function appSelector(sides: readonly Workspace[], apps: readonly string[]): (name: string) => boolean {
  const names = apps.flatMap((app) => {
    const found = sides.flatMap((workspace) => unlessFaulty(() => appNames(workspace, app)) ?? []);
    return found.length > 0 ? found : appNames(sides[0]!, app);
  });
  return (name) => apps.length === 0 || names.includes(name);
}

function byApp(pairs: ReleasePair[]): ReleasePair[] {
  return pairs.sort((a, b) => Number(a.app > b.app) - Number(a.app < b.app));
}
