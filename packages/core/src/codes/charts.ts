export const CHART_WARNINGS = [
  'conflicting-define',
  'format-error',
  'ignored-text',
  'no-break-space',
  'remote-schema',
  'repeated-key',
  'respelt-number',
  'unknown-hook',
  'unstable-output',
] as const;

export type ChartErrorCode =
  | 'chart-failure'
  | 'dependency-cycle'
  | 'dependency-name'
  | 'file-too-large'
  | 'invalid-archive'
  | 'invalid-chart'
  | 'invalid-helmignore'
  | 'invalid-kube-version'
  | 'invalid-release-name'
  | 'invalid-rendered-yaml'
  | 'invalid-resource'
  | 'invalid-schema'
  | 'invalid-set'
  | 'invalid-values'
  | 'invalid-yaml'
  | 'kube-version'
  | 'library-chart'
  | 'limit'
  | 'missing-chart'
  | 'missing-dependency'
  | 'missing-file'
  | 'schema-violation'
  | 'unknown-template'
  | 'unwritable';

/** A fault that the template engine finds is named `template-` and then its kind. */
export type TemplateFaultCode =
  `template-${'syntax' | 'unknown-function' | 'unknown-template' | 'unknown-variable' | 'nil-pointer' | 'missing-key' | 'wrong-type' | 'wrong-arguments' | 'function-failed' | 'limit'}`;
