// The matrix and merge generators, which combine the parameters of others.
import { fingerprint } from '@nx-manifests/core';
import { deepCopy, mergeAll, toText, type Dict } from '@nx-manifests/helm';
import { toDataMap } from '@nx-manifests/workspace';
import type { Context } from './context';
import { blaming, refuse } from './faults';
import type { Fields } from './fields';
import { printed, textAt, type GeneratedParameters } from './parameters';

/** Runs a child generator, after filling `given` into it. */
export type RunChild = (entry: Fields, given?: GeneratedParameters) => GeneratedParameters[];

const MAX_COMBINATIONS = 100_000;

export function matrixParameters(
  generator: Fields,
  { templating }: Context,
  run: RunChild,
): GeneratedParameters[] {
  const [first, second, third] = generator.only(['generators', 'template']).children('generators');
  if (!first || !second || third) refuse(`${generator.path} must have exactly two generators`);
  let count = 0;
  return run(first).flatMap((outer) =>
    run(second, outer).map((inner) => {
      if (++count > MAX_COMBINATIONS)
        refuse(`${generator.path} gives more than ${MAX_COMBINATIONS} combinations`);
      return templating.isGo ? overridden(inner, outer, generator) : joined(outer, inner, generator);
    }),
  );
}

export function mergeParameters(
  generator: Fields,
  { templating }: Context,
  run: RunChild,
): GeneratedParameters[] {
  const keys = generator.only(['generators', 'mergeKeys', 'template']).texts('mergeKeys');
  if (keys.length === 0) refuse(`${generator.path} needs 'mergeKeys'`);
  const [first, ...later] = generator.children('generators');
  if (!first || later.length === 0) refuse(`${generator.path} must have two or more generators`);

  function byKeys(entry: Fields): Map<string, GeneratedParameters> {
    const all = run(entry);
    const identify = (parameters: GeneratedParameters): string =>
      fingerprint(toDataMap(new Map(keys.map((key) => [key, parameters.get(key)]))));
    const found = new Map(all.map((parameters) => [identify(parameters), parameters]));
    if (found.size === all.length) return found;
    return refuse(
      `${entry.path} gives two results that agree in the merge keys (${toText(keys.join(', '))})`,
    );
  }

  const merged = byKeys(first);
  for (const [identity, higher] of later.flatMap((entry) => [...byKeys(entry)])) {
    const lower = merged.get(identity);
    if (lower)
      merged.set(
        identity,
        templating.isGo ? overridden(lower, higher, generator) : new Map([...lower, ...higher]),
      );
  }
  return [...merged.values()];
}

function overridden(
  lower: GeneratedParameters,
  higher: GeneratedParameters,
  { path }: Fields,
): GeneratedParameters {
  return blaming(path, () => mergeAll(deepCopy(lower) as Dict, [deepCopy(higher) as Dict], true));
}

/** Without Go templates, the two generators must agree on each parameter that they share. */
function joined(
  outer: GeneratedParameters,
  inner: GeneratedParameters,
  { path }: Fields,
): GeneratedParameters {
  const asTexts = (parameters: GeneratedParameters): GeneratedParameters =>
    new Map([...parameters].map(([name, value]) => [name, printed(value)]));
  const [first, second] = [asTexts(outer), asTexts(inner)];
  for (const name of second.keys()) {
    if (first.has(name) && textAt(first, name) !== textAt(second, name))
      refuse(`the two generators of ${path} give different values for '${toText(name)}'`);
  }
  return new Map([...first, ...second]);
}
