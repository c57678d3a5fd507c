export type InspectErrorCode =
  | 'ambiguous-resource'
  | 'git'
  | 'invalid-path'
  | 'no-environment'
  | 'no-merge-base'
  | 'other-archive'
  | 'shallow-clone'
  | 'submodule'
  | 'unknown-path'
  | 'unknown-resource'
  | 'unknown-revision';
