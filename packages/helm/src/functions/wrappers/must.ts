import type { GoFunction } from '@nx-manifests/gotemplate';

/**
 * Adds `mustName` for each `name`. In Sprig, `name` panics where `mustName` returns an error. Both stop the
 * template, so they share one implementation.
 */
export function withMustForms(functions: Record<string, GoFunction>): Record<string, GoFunction> {
  const all = { ...functions };
  for (const [name, implementation] of Object.entries(functions)) {
    all[`must${name.charAt(0).toUpperCase()}${name.slice(1)}`] = implementation;
  }
  return all;
}
