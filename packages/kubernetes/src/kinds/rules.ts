// What the API server checks in code, beyond its schemas.
import { memoize } from '@nx-manifests/core';
import type { Walk } from '../schema/walk';
import type { TypeRule, TypeRules } from './field-rules';

/** Loaded on first use, because only `validate` needs the tables. */
const rulesOf = memoize(
  (type: string): readonly TypeRule[] => (require('./rule-table') as { RULES: TypeRules }).RULES[type] ?? [],
);

/** How a built-in kind is checked. */
export const BUILT_IN_WALK: Walk = {
  hasZeroValues: true,
  visit(value, { name }, place) {
    if (name === undefined || !(value instanceof Map)) return;
    for (const rule of rulesOf(name)) rule(value, place);
  },
};
