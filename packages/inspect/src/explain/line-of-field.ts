import { unlessFaulty, type FileSystem, type Resource } from '@nx-manifests/core';
import { decodeFile, locateKey, toBytes } from '@nx-manifests/helm';
import type { Step } from '../compare/field-path';

/** The line of a field in a file of plain manifests. None unless one document there is the resource as it stands. */
export function lineOfField(
  files: FileSystem,
  { source, text }: Resource,
  path: readonly Step[],
): number | undefined {
  const content = unlessFaulty(() => files.read(source));
  const written = content ? decodeFile(content).replaceAll('\r\n', '\n') : '';
  const document = text.replaceAll('\r\n', '\n').trimEnd();
  const start = written.indexOf(document);
  if (start < 0) return undefined;
  const steps = path.map((step) => (typeof step === 'string' ? toBytes(step) : step));
  const line = path.length === 0 ? 1 : locateKey(document, steps)?.line;
  return line && written.slice(0, start).split('\n').length - 1 + line;
}
