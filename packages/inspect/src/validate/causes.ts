import { remembered } from '@nx-manifests/core';
import type { Finding, Validation } from './finding';

/** The findings that one edit would mend, in however many apps they are. */
export interface Cause {
  /** The first of them. */
  readonly finding: Finding;
  readonly occurrences: readonly { readonly validation: Validation; readonly finding: Finding }[];
}

/** Errors come first. */
export function causesOf(validations: readonly Validation[]): Cause[] {
  const causes = new Map<string, { finding: Finding; occurrences: Cause['occurrences'][number][] }>();
  for (const validation of validations) {
    for (const finding of validation.findings) {
      remembered(causes, keyOf(finding), () => ({ finding, occurrences: [] })).occurrences.push({
        validation,
        finding,
      });
    }
  }
  return [...causes.values()].sort((a, b) => Number(!a.finding.severity) - Number(!b.finding.severity));
}

function keyOf({ code, severity, message, field, value, location }: Finding): string {
  // These have their cause in no single line: a schema that is missing, or two files that clash.
  const isPlaceless = code === 'missing-schema' || code === 'unchecked-rule' || code === 'shared-resource';
  const place = value?.location ?? location;
  const lastKey = field
    ?.replace(/\[\d+\]/g, '')
    .split('.')
    .at(-1);
  return JSON.stringify([
    code,
    severity,
    message,
    ...(isPlaceless ? [] : [place?.file, place?.line, lastKey]),
  ]);
}
