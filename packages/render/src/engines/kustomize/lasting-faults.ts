import type { Code, Diagnostic } from '@nx-manifests/core';
import { isRemoteReference, type Reference } from './references';

/** No edit to the files could make these renderable, so they are reported before other faults. */
export const LASTING_FAULTS: readonly Code[] = ['remote-base', 'needs-plugin'];

/** The fault of a reference that can never be followed, if it is one. */
export function lastingFault(reference: Reference, isFile = false): Diagnostic | undefined {
  if (reference.role === 'helm') return needsPlugin(`the Helm chart '${reference.text}'`);
  if (reference.role === 'literal' || !isRemoteReference(reference, isFile)) return undefined;
  return {
    code: 'remote-base',
    // An address may hold a password or a token.
    message: `Kustomize would download ${reference.text.replace(/(?<=\/\/)[^/]*@|\?.*/gs, '')}, and a render uses no network`,
    notes: ['copy it into the repository; `kustomize localize` does that'],
  };
}

export function needsPlugin(what: string): Diagnostic {
  return { code: 'needs-plugin', message: `${what} needs a Kustomize plugin, and plugins are never run` };
}
