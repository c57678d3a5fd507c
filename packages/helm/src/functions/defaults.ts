import { goFunction, isTruthy, variadicFunction, type GoFunction } from '@nx-manifests/gotemplate';

export const defaultFunctions: Record<string, GoFunction> = {
  default: variadicFunction(['any'], 'any', (fallback, given) => (isTruthy(given) ? given : fallback)),
  empty: goFunction(['any'], (value) => !isTruthy(value)),
  coalesce: variadicFunction([], 'any', (...values) => values.find(isTruthy) ?? null),
  all: variadicFunction([], 'any', (...values) => values.every(isTruthy)),
  any: variadicFunction([], 'any', (...values) => values.some(isTruthy)),
  ternary: goFunction(['any', 'any', 'bool'], (ifTrue, ifFalse, condition) => (condition ? ifTrue : ifFalse)),
};
