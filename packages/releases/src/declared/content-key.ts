import { remembered } from '@nx-manifests/core';
import type { Declared } from './draft';

const keys = new WeakMap<Declared, string>();

const WITHOUT_EFFECT = new Set(['origin', 'declaredAt', 'lineage', 'warnings', 'maskedTexts', 'location']);

/** Equal for two declarations of one release. It holds the release's values, so it is never printed. */
export function contentKey(declared: Declared): string {
  return remembered(keys, declared, () => serialise(declared));
}

function serialise({ release, skipReason }: Declared): string {
  return JSON.stringify([release, skipReason], function (this: object, key, value: unknown) {
    return WITHOUT_EFFECT.has(key) && ('sources' in this || 'kind' in this || 'code' in this)
      ? undefined
      : value;
  });
}
