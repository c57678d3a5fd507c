export const WORKSPACE_WARNINGS = [
  'duplicate-resource',
  'hook-on-deploy',
  'misplaced-values',
  'packaged-layers',
  'target-options',
  'undeclared-archive',
  'unmatched-pattern',
  'unread-values',
  'unused-setting',
] as const;

export type WorkspaceErrorCode =
  | 'encoding'
  | 'helm-failed'
  | 'helm-missing'
  | 'internal'
  | 'link-loop'
  | 'link-outside'
  | 'missing-values'
  | 'no-projects'
  | 'not-an-app'
  | 'output-escape'
  | 'output-link'
  | 'output-overlap'
  | 'settings'
  | 'sops'
  | 'strict'
  | 'system'
  | 'templated-values'
  | 'two-spellings'
  | 'unknown-app'
  | 'unknown-environment'
  | 'usage';
