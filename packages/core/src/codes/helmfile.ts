export const HELMFILE_WARNINGS = ['hook-not-run'] as const;

export type HelmfileErrorCode = 'missing-variable';
