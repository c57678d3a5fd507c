import { counted, groupBy, shortList, unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { withLevels, type Workspace } from '@nx-manifests/workspace';
import { catalogOf } from '../catalog';
import { appNames, type Selection } from '../select';

const NAMED = 5;

/** One warning for all the selected releases that are skipped. */
export function skippedWarnings(
  workspace: Workspace,
  { apps = [], environments = [] }: Selection = {},
): Diagnostic[] {
  const names = apps.flatMap((app) => unlessFaulty(() => appNames(workspace, app)) ?? app);
  const skipped = catalogOf(workspace).skipped.filter(
    ({ name, environment }) =>
      (apps.length === 0 || names.includes(name)) &&
      (environments.length === 0 || environments.includes(environment)),
  );
  const [first] = skipped;
  if (!first) return [];
  const byReason = groupBy(skipped, ({ reason }) => reason);
  const notes = byReason.slice(0, NAMED).map((group) => {
    const labels = group.map(({ name, environment }) => `${name} (${environment})`);
    return `${shortList(labels, NAMED)}: ${group[0]!.reason}`;
  });
  const isCut = byReason.length > NAMED || byReason.some(({ length }) => length > NAMED);
  const warning: Diagnostic = {
    code: 'skipped-release',
    message: `${counted(skipped.length, 'release')} cannot be rendered faithfully, and ${skipped.length === 1 ? 'is' : 'are'} skipped`,
    location: { file: first.declaredAt.file, line: first.declaredAt.line },
    notes: [...notes, ...(isCut ? ['`nx-manifests list` gives each reason'] : [])],
  };
  return withLevels(workspace, [warning]);
}
