import type { Resource } from '@nx-manifests/core';
import { locateKey, toBytes } from '@nx-manifests/helm';
import type { Step } from '../compare/field-path';

/** The line of a field, for a resource that its file holds as it is. */
export function lineOfField({ line, text }: Resource, path: readonly Step[]): number | undefined {
  if (line === undefined || path.length === 0) return line;
  const steps = path.map((step) => (typeof step === 'string' ? toBytes(step) : step));
  return line + (locateKey(text, steps)?.line ?? 1) - 1;
}
