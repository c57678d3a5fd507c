import { goFunction, kindOf, typeNameOf, type GoFunction } from '@nx-manifests/gotemplate';
import { deepEqual } from './collections/deep-equal';

export const reflectionFunctions: Record<string, GoFunction> = {
  typeOf: goFunction(['any'], typeNameOf),
  typeIs: goFunction(['string', 'any'], (name, value) => typeNameOf(value) === name),
  typeIsLike: goFunction(['string', 'any'], (name, value) => [name, `*${name}`].includes(typeNameOf(value))),
  kindOf: goFunction(['any'], kindOf),
  kindIs: goFunction(['string', 'any'], (kind, value) => kindOf(value) === kind),
  deepEqual: goFunction(['any', 'any'], deepEqual),
};
