import type { DataMap } from '@nx-manifests/core';
import type { Choices } from '@nx-manifests/kubernetes';
import { unmarked, type ValueMap } from './value';

/** The base without the fields that the override excludes, such as `emptyDir` once a volume gets a claim. */
export function withoutExcluded(base: DataMap, over: ValueMap, choices: Choices): DataMap {
  const { oneOf = [], fieldOfType = {} } = choices;
  const type = unmarked(over.get('type'));
  const ofOtherTypes = Object.entries(fieldOfType)
    .filter(([owner]) => typeof type === 'string' && type !== owner)
    .map(([, field]) => field);
  const isChosen = oneOf.some((field) => isSet(unmarked(over.get(field))));
  const excluded = [...(isChosen ? oneOf : []), ...ofOtherTypes].filter(
    (field) => isSet(base.get(field)) && !over.has(field),
  );
  return excluded.length === 0 ? base : new Map([...base].filter(([field]) => !excluded.includes(field)));
}

function isSet(value: unknown): boolean {
  return value != null && value !== '';
}
