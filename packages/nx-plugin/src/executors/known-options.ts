import { knownNamesNotes, UsageError } from '@nx-manifests/core';

interface Schema {
  readonly properties: Readonly<Record<string, { readonly description: string }>>;
}

/** Nx adds these itself. */
const NX_OPTIONS = ['verbose', '__overrides_unparsed__'];

/** With `additionalProperties: false` Nx would refuse them too, but with no advice, and for a whole batch. */
export function refuseUnknownOptions(options: object, { properties }: Schema): void {
  const unknown = Object.keys(options).find(
    (name) => !Object.hasOwn(properties, name) && !NX_OPTIONS.includes(name),
  );
  if (unknown === undefined) return;
  if (unknown === '_') {
    const message = `unexpected argument '${String((options as { _: unknown })._)}'`;
    throw new UsageError({ code: 'unknown-option', message, notes: ['give each value a flag of its own'] });
  }
  const offered = Object.keys(properties).filter(
    (name) => !properties[name]!.description.endsWith('Inferred.'),
  );
  const notes = knownNamesNotes(unknown, 'options', offered);
  throw new UsageError({ code: 'unknown-option', message: `unknown option '${unknown}'`, notes });
}
