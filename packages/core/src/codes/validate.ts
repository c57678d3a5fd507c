/** The findings of `validate` that are errors unless the `warnings` setting lowers them. */
export const VALIDATE_ERRORS = [
  'duplicate-entry',
  'failed-rule',
  'invalid-crd',
  'invalid-name',
  'invalid-value',
  'missing-field',
  'missing-volume',
  'removed-api',
  'selector-mismatch',
  'shared-resource',
  'unknown-field',
  'unknown-kind',
  'wrong-type',
] as const;

export const VALIDATE_WARNINGS = [
  ...VALIDATE_ERRORS,
  'deprecated-api',
  'missing-schema',
  'unchecked-rule',
  'unused-value',
] as const;
