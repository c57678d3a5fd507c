import { deepStrictEqual } from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { parseAllDocuments } from 'yaml';

export interface Resource {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata: { readonly name: string };
}

/** The resources under `<environment>/<app>/` or in `<environment>/<app>.yaml`, by pair and then by name. */
export function readOutput(directory: string): Map<string, Map<string, Resource>> {
  const pairs = new Map<string, Map<string, Resource>>();
  for (const entry of readdirSync(directory, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    const pair = relative(directory, file)
      .replace(/\.yaml$/, '')
      .split(sep)
      .slice(0, 2)
      .join('/');
    for (const document of parseAllDocuments(readFileSync(file, 'utf8'), {
      version: '1.1',
      uniqueKeys: false,
    })) {
      const resource = document.toJS() as Resource | null;
      if (!resource) continue;
      if (!pairs.has(pair)) pairs.set(pair, new Map());
      pairs.get(pair)!.set(`${resource.kind}/${resource.metadata.name}`, resource);
    }
  }
  return pairs;
}

/** `kindsOnly` is for charts whose names and content are partly random. */
export function assertSameResources(ours: string, theirs: string, kindsOnly = false): void {
  const [left, right] = [ours, theirs].map(readOutput) as [
    ReturnType<typeof readOutput>,
    ReturnType<typeof readOutput>,
  ];
  if (left.size === 0) throw new Error(`${ours} is empty`);
  deepStrictEqual([...left.keys()].sort(), [...right.keys()].sort());
  const compared = (resources?: Map<string, Resource>): unknown =>
    kindsOnly ? [...(resources?.values() ?? [])].map(({ kind }) => kind).sort() : resources;
  for (const [pair, resources] of left)
    deepStrictEqual({ [pair]: compared(resources) }, { [pair]: compared(right.get(pair)) });
}
