export const RELEASE_WARNINGS = [
  'ignored-field',
  'shared-name',
  'ignored-manifest',
  'skipped-release',
] as const;

export type ReleaseErrorCode = 'invalid-declaration' | 'missing-root' | 'name-clash' | 'skipped-app';
