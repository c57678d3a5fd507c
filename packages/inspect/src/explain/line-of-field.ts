import { unlessFaulty, type FileSystem, type Resource } from '@nx-manifests/core';
import { decodeFile, locateKey, toBytes } from '@nx-manifests/helm';
import type { Step } from '../compare/field-path';

/** The line of a field in a file of plain manifests. None unless the file holds the resource as it is. */
export function lineOfField(
  files: FileSystem,
  resource: Resource,
  path: readonly Step[],
): number | undefined {
  const start = resource.line ?? searchStart(files, resource);
  if (start === undefined || path.length === 0) return start;
  const steps = path.map((step) => (typeof step === 'string' ? toBytes(step) : step));
  const line = locateKey(resource.text, steps)?.line;
  return line && start + line - 1;
}

function searchStart(files: FileSystem, { source, text }: Resource): number | undefined {
  const content = unlessFaulty(() => files.read(source));
  const written = content ? decodeFile(content).replaceAll('\r\n', '\n') : '';
  const start = written.indexOf(text.replaceAll('\r\n', '\n').trimEnd());
  return start < 0 ? undefined : written.slice(0, start).split('\n').length;
}
