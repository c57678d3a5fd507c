import { formatLocation, type SourceLocation } from '@nx-manifests/core';
import type { Value } from '@nx-manifests/helm';
import { Skip } from '../context/unknown';

const REFERENCE = /ref\+(\w+):\/\//;

export const ENCRYPTED_REFERENCE = {
  pattern: REFERENCE.source,
  message: 'an encrypted value is a ref+… address, which Helmfile would fetch; nothing is fetched here',
};

/** Helmfile reads such a file itself, by its own rules, and hands on what it read. A comment is enough. */
export function mentionsReference(text: Buffer | string): boolean {
  return text.includes('ref+');
}

/** Helmfile would replace a `ref+…` address with what it fetches from there. */
export function refuseReferences(value: Value, location: SourceLocation): void {
  if (value instanceof Map || Array.isArray(value))
    for (const inner of value.values()) refuseReferences(inner, location);
  const backend = typeof value === 'string' ? REFERENCE.exec(value)?.[1] : undefined;
  if (backend) throw new Skip(`it needs a value from ref+${backend}:// (${formatLocation(location)})`);
}
