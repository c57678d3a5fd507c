export const LAYER_WARNINGS = [
  'changed-text',
  'empty-key',
  'incomplete-entry',
  'incomplete-resource',
  'joined-command',
  'repeated-name',
  'stale-checksum',
  'type-override',
  'unmatched-app',
  'unread-layers',
  'unread-templates',
] as const;

export type LayerErrorCode =
  | 'ambiguous-document'
  | 'ambiguous-entry'
  | 'ambiguous-file'
  | 'edn-syntax'
  | 'expression-failed'
  | 'expression-syntax'
  | 'expression-type'
  | 'invalid-condition'
  | 'invalid-definition'
  | 'invalid-document'
  | 'invalid-entry'
  | 'invalid-file-name'
  | 'invalid-key'
  | 'invalid-number'
  | 'invalid-parent'
  | 'invalid-patch'
  | 'invalid-splice'
  | 'misplaced-word'
  | 'missing-key'
  | 'no-processor'
  | 'parent-cycle'
  | 'required-value'
  | 'reserved-environment'
  | 'reserved-variable'
  | 'unknown-function'
  | 'unknown-parent'
  | 'unknown-tag'
  | 'unknown-variable'
  | 'unknown-word'
  | 'unmatched-patch'
  | 'unreadable-file'
  | 'unsupported-edn'
  | 'variable-cycle'
  | 'yaml-syntax';
