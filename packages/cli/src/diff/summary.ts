import { counted, formatDiagnostic, groupBy, shortList } from '@nx-manifests/core';
import type { DiffReport, PairDiff } from '@nx-manifests/inspect';

export const SIGNS = { added: '+', changed: '~', removed: '-' } as const;

const LISTED_FAILURES = 10;

export function differingPairs({ pairs }: DiffReport): PairDiff[] {
  return pairs.filter(({ status }) => status !== 'unchanged');
}

/** Whether there may be differences that the report cannot show. */
export function isPartial({ warnings }: DiffReport): boolean {
  return warnings.some(({ code }) => code === 'target-options');
}

/** What was compared. `quote` marks the user's text. */
export function comparison({ base, between }: DiffReport, quote: (text: string) => string): string {
  return between
    ? `from ${quote(between[0])} to ${quote(between[1])}`
    : `with ${quote(base.revision)} at ${quote(base.commit.slice(0, 7))}`;
}

/** A sentence for each release whose resources cannot be compared, because one side skips it. */
export function skipNotes({ pairs, between }: DiffReport): string[] {
  return pairs.flatMap(({ app, environment, status, skipReason }) => {
    if (skipReason === undefined) return [];
    if (between)
      return `${app} is skipped in ${between[status === 'skipped' ? 1 : 0]}, because ${skipReason}`;
    const label = `${app} (${environment})`;
    if (status === 'skipped') return `${label} is now skipped, because ${skipReason}`;
    return `${label} is ${status === 'removed' ? 'removed' : 'no longer skipped'}. It was skipped because ${skipReason}`;
  });
}

/**
 * The pairs to deploy or to remove, as `<env>/<app>`. One that fails only at the base is among them. One that the work
 * tree skips is not, since it has no output.
 */
export function changedNames(report: DiffReport): string[] {
  return differingPairs(report)
    .filter(({ status }) => status !== 'skipped')
    .map(({ app, environment }) => `${environment}/${app}`)
    .sort();
}

/** A heading, then a row for each app that differs, with a column for each environment. */
export function summaryRows(report: DiffReport): string[][] {
  const pairs = differingPairs(report);
  const environments = report.environments.filter((name) =>
    pairs.some(({ environment }) => environment === name),
  );
  const rows = groupBy(pairs, ({ app }) => app).map((ofApp) => [
    ofApp[0]!.app,
    ...environments.map((name) => cellOf(ofApp.find(({ environment }) => environment === name))),
  ]);
  return [['app', ...environments], ...rows];
}

export function cellOf(pair: PairDiff | undefined): string {
  if (!pair) return '.';
  const counts = Object.entries(SIGNS).flatMap(([action, sign]) => {
    const { length } = pair.resources.filter((resource) => resource.action === action);
    return length > 0 ? `${sign}${length}` : [];
  });
  return [...(pair.status === 'changed' ? [] : [pair.status]), ...counts].join(' ');
}

/** The totals as sentences. They contain no text from the user, so they need no escaping. */
export function totals(report: DiffReport): string[] {
  const resources = report.pairs.flatMap((pair) => pair.resources);
  const counts = Object.keys(SIGNS).flatMap((action) => {
    const { length } = resources.filter((resource) => resource.action === action);
    return length > 0 ? `${length} ${action}` : [];
  });
  const labels = resources.flatMap(({ changes }) => changes.filter(({ isVersionLabel }) => isVersionLabel));
  const failed = report.pairs.filter(({ status }) => status === 'failed').length;
  const all = counted(report.pairs.length + report.unaffected, 'render');
  const extent = report.between
    ? `${counted(report.pairs.length, 'app')} compared`
    : `${report.pairs.length} of ${all} affected`;
  const outcome = differingPairs(report).length > 0 || isPartial(report) ? [] : ['No differences.'];
  return [
    ...(counts.length > 0 ? [`Resources: ${counts.join(', ')}.`] : outcome),
    ...(isPartial(report) ? ['Values in the options of Nx targets could not be compared.'] : []),
    ...(labels.length > 0 ? [`Not shown: ${counted(labels.length, 'version label')} changed.`] : []),
    `${extent}${failed > 0 ? `, ${failed} failed` : ''}.`,
  ];
}

/** The text of each distinct error, with the pairs that have it. */
export function failures({ pairs, between }: DiffReport): string[] {
  const errors = pairs.flatMap(({ app, environment, errors }) =>
    errors.map((error) => ({
      label: `${app} (${between && error.side === 'base' ? between[0] : environment})`,
      error,
    })),
  );
  return groupBy(errors, ({ error }) => formatDiagnostic(error, error.side)).map((group) => {
    const { error } = group[0]!;
    const labels = shortList(
      group.map(({ label }) => label),
      LISTED_FAILURES,
    );
    if (between) return formatDiagnostic(error, labels);
    return formatDiagnostic(error, `${labels} ${error.side === 'base' ? 'at the base' : 'in the work tree'}`);
  });
}
