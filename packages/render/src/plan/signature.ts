import type { Plan } from './plan';

/** What decides a render besides the content of its files. */
export function signatureOf({ release, parts, folders, inputs, fault }: Plan): string {
  const { declaredAt: _, isEnvironmentGuessed: __, ...decisive } = release;
  return JSON.stringify([
    decisive,
    folders,
    parts.map(({ valuesFiles }) => valuesFiles),
    inputs.links,
    fault,
  ]);
}
