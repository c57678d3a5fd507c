import { formatLocation, remembered, type Diagnostic } from '@nx-manifests/core';
import { portableName, type Release } from '@nx-manifests/workspace';
import { contentKey } from './content-key';
import type { Declared, SkippedRelease } from './draft';

export interface Settled {
  readonly releases: Release[];
  readonly skipped: SkippedRelease[];
}

/** Gives each declared release a name that no other has in its environment. `taken` are the ordinary apps. */
export function settleNames(all: readonly Declared[], taken: readonly Release[]): Settled {
  const firstOf = firstDeclarations(all);
  const declared = all.filter((each) => firstOf.get(each) === each);
  const settled = new Map<Declared, Release>(declared.map((each) => [each, each.release]));
  const rendered = declared.filter(({ skipReason }) => skipReason === undefined);
  const keyOf = ({ name, environment }: Release): string => `${environment}/${name}`.toLowerCase();
  function forEachRival(change: (each: Declared, release: Release, rival: Release) => Release): void {
    const groups = new Map<string, Release[]>();
    for (const release of [...taken, ...rendered.map((each) => settled.get(each)!)]) {
      remembered(groups, keyOf(release), () => []).push(release);
    }
    for (const each of rendered) {
      const release = settled.get(each)!;
      const rival = groups.get(keyOf(release))!.find((other) => other !== release);
      if (rival) settled.set(each, change(each, release, rival));
    }
  }

  forEachRival(({ rootPath }, release) =>
    rootPath ? { ...release, name: portableName(`${rootPath}-root`) } : release,
  );
  forEachRival((_, release, rival) => withNamespace(release, rival));
  forEachRival((_, release, rival) => ({ ...release, fault: clash(release, rival) }));

  const withParent = (each: Declared): Release => {
    const release = settled.get(each)!;
    if (!each.parent || !release.lineage) return release;
    const { name, environment } = settled.get(firstOf.get(each.parent)!) ?? each.parent.release;
    return { ...release, lineage: { ...release.lineage, parent: { name, environment } } };
  };
  // Of releases that still clash, one stays to report it: two would share an output folder and an Nx task.
  const seen = new Set<string>();
  return {
    releases: rendered
      .map(withParent)
      .filter((release) => !seen.has(keyOf(release)) && seen.add(keyOf(release))),
    skipped: declared.flatMap((each) => {
      if (each.skipReason === undefined) return [];
      const { name, environment, declaredAt, lineage } = withParent(each);
      return { name, environment, declaredAt, lineage, reason: each.skipReason };
    }),
  };
}

/** Two roots may reach one and the same release. */
function firstDeclarations(all: readonly Declared[]): Map<Declared, Declared> {
  const byContent = new Map<string, Declared>();
  return new Map(all.map((each) => [each, remembered(byContent, contentKey(each), () => each)]));
}

function withNamespace(release: Release, rival: Release): Release {
  const name = portableName(`${release.name}.${release.namespace}`);
  const warning: Diagnostic = {
    code: 'shared-name',
    message: `two releases in ${release.environment} are named '${release.name}', so this one is '${name}'`,
    location: release.declaredAt,
    notes: [`the other is declared in ${rival.declaredAt.file}`],
  };
  return { ...release, name, warnings: [...(release.warnings ?? []), warning] };
}

function clash({ name, environment, declaredAt }: Release, rival: Release): Diagnostic {
  return {
    code: 'name-clash',
    message: `two releases in ${environment} are both named '${name}'`,
    location: declaredAt,
    notes: [
      `the other is declared in ${formatLocation(rival.declaredAt)}`,
      "if they go to different clusters, declare an environment for each, with its 'cluster'",
    ],
  };
}
