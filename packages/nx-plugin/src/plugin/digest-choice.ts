import { baseName } from '@nx-manifests/core';
import { isChartSource, SETTINGS_FILE } from '@nx-manifests/workspace';
import { mayOverrideRenders } from './overridden-renders';
import type { Subject } from './subjects';
import type { TargetContext } from './targets';

type Context = Pick<TargetContext, 'workspace' | 'options' | 'nxJson' | 'environments'>;

/** One more task for each app slows every run, and saves renders only on the few that follow such a change. */
const MAX_APPS_WITH_SPARE_DIGESTS = 150;

/** The apps whose renders get digests. The others are spared the task, and hash the files themselves. */
export function subjectsWithDigests(subjects: readonly Subject[], context: Context): Set<Subject> {
  const apps = subjects.filter(({ app }) => app !== undefined);
  const isAffordable = context.options.alwaysDeclare || apps.length <= MAX_APPS_WITH_SPARE_DIGESTS;
  return new Set(apps.filter((app) => needsDigests(app) || (isAffordable && gainsFromDigests(app, context))));
}

function needsDigests({ isDeclared, plans, folder }: Subject): boolean {
  const entries = [...(folder?.settings.environments?.values() ?? [])];
  return (
    isDeclared ||
    // Another task may write these, and a render with a digest is hashed after the tasks that it waits for.
    Boolean(folder?.settings.values?.length) ||
    entries.some(({ nodes }) => Object.keys(nodes).length > 0) ||
    plans.some(({ release }) =>
      release.sources
        .filter(isChartSource)
        .some(({ remote, values }) => remote || values.some(({ kind }) => kind === 'set')),
    )
  );
}

/** What an environment's entry holds plays no part, since a render misses the cache when it gains or loses its digest. */
function gainsFromDigests({ folder, plans }: Subject, context: Context): boolean {
  const listsEnvironments = Boolean(context.workspace.settings.environments ?? folder?.settings.environments);
  const gains =
    (listsEnvironments && context.environments.length > 1) ||
    plans.some(({ inputs }) => inputs.readOnlyByArchives.some((file) => baseName(file) !== SETTINGS_FILE));
  // A render whose `dependsOn` or `inputs` a user has replaced would lose its digest, and be refused.
  return gains && !mayOverrideRenders(folder?.directory, ['dependsOn', 'inputs'], context);
}
