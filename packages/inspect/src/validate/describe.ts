import { counted, shortList, type Diagnostic } from '@nx-manifests/core';
import type { Cause } from './causes';
import type { Finding, Validation } from './finding';

const LISTED = 4;

/** A finding in one sentence, such as `Deployment/web: spec.replicas must be a whole number, but is a string`. */
export function sentenceOf({ resource, field, message }: Finding): string {
  return [resource && `${resource}:`, field, message].filter(Boolean).join(' ');
}

/** A cause as one diagnostic, with the release that it is shown for. `formatWarning` makes the two text. */
export function describeCause({ finding, occurrences }: Cause): { diagnostic: Diagnostic; label: string } {
  const { code, severity, location, trail = [], notes = [], value } = finding;
  const [label = '', ...others] = new Set(occurrences.map(({ validation }) => validation.label));
  const resources = occurrences
    .filter(({ validation }) => validation.label === label)
    .map((each) => each.finding.resource);
  const further = [...new Set(resources)].filter(
    (resource): resource is string => resource !== finding.resource,
  );
  const elsewhere = [further, others]
    .filter(({ length }) => length > 0)
    .map((names) => `also in ${shortList(names, LISTED)}`);
  const fromValue = value
    ? [{ relation: `from the value '${value.path}' at`, location: value.location }]
    : [];
  const diagnostic = {
    code,
    severity,
    message: sentenceOf(finding),
    location,
    trail: [...fromValue, ...trail],
    notes: [...notes, ...elsewhere],
  };
  return { diagnostic, label };
}

/** The closing lines: what was checked, what was found, and what could not be checked. */
export function summaryOf(validations: readonly Validation[], causes: readonly Cause[]): string[] {
  const total = (count: (validation: Validation) => number): number =>
    validations.reduce((sum, each) => sum + count(each), 0);
  const distinct = (key: 'app' | 'environment'): number => new Set(validations.map((each) => each[key])).size;
  const errors = causes.filter(({ finding }) => finding.severity).length;
  const kinds = validations.flatMap(({ withoutSchema }) => withoutSchema);
  const rules = total(({ uncheckedRules }) => uncheckedRules);
  const checked = total(({ resourceCount }) => resourceCount) - kinds.length;
  return [
    `Checked ${counted(checked, 'resource')} of ${counted(distinct('app'), 'app')} in ${counted(distinct('environment'), 'environment')}: ` +
      `${counted(errors, 'error')}, ${counted(causes.length - errors, 'warning')}.`,
    ...(kinds.length > 0
      ? [
          `Not checked: ${counted(kinds.length, 'resource')} with no schema (${[...new Set(kinds)].sort().join(', ')}).`,
        ]
      : []),
    ...(rules > 0
      ? [`Not checked: ${counted(rules, 'use')} of a CRD's rule that cannot be evaluated here.`]
      : []),
  ];
}
