export const HELMFILE_WARNINGS = ['changed-shared-values', 'hook-not-run'] as const;

export type HelmfileErrorCode = 'missing-variable';
