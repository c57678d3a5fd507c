import type { Cause, Validation } from '@nx-manifests/inspect';

/** The format that docs/validate.md describes. */
export function jsonReport(validations: readonly Validation[], causes: readonly Cause[]): string {
  const findings = causes.map(
    ({ finding: { code, severity = 'warning', message, notes = [] }, occurrences }) => ({
      code,
      severity,
      message,
      notes,
      occurrences: occurrences.map(
        ({ validation: { app, environment }, finding: { resource, field, location, value } }) => ({
          app,
          environment,
          resource,
          field,
          location,
          value,
        }),
      ),
    }),
  );
  const releases = validations.map(
    ({ app, environment, resourceCount, withoutSchema, uncheckedRules, findings: own }) => ({
      app,
      environment,
      resourceCount,
      withoutSchema,
      uncheckedRules,
      errorCount: own.filter(({ severity }) => severity).length,
    }),
  );
  return `${JSON.stringify({ findings, releases }, undefined, 2)}\n`;
}
