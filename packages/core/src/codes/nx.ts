export const NX_WARNINGS = ['unused-option'] as const;

export type NxErrorCode =
  | 'missed-tasks'
  | 'other-environment'
  | 'stale-graph'
  | 'unknown-configuration'
  | 'unknown-option'
  | 'unknown-project'
  | 'unsound-cache'
  | 'warnings';
