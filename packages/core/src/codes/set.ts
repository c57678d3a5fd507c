export const SET_WARNINGS = ['overridden-value'] as const;

export type SetErrorCode = 'cannot-set' | 'file-locked' | 'no-own-values';
