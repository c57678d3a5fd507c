export type NxErrorCode = 'unknown-project' | 'unsound-cache';
