export type EngineErrorCode =
  | 'invalid-kustomization'
  | 'kustomize-failed'
  | 'kustomize-missing'
  | 'missing-source'
  | 'needs-jsonnet'
  | 'needs-plugin'
  | 'path-outside'
  | 'remote-base';
