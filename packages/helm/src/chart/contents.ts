import { parseValues } from '../values/read';
import type { Chart } from './chart';
import type { Field } from './field';
import { dataFile, sourceFile, type Entry } from './file';
import { parseDefinitionFile, readDefinition, type ChartDefinition } from './read-metadata';

/** A chart's own files by their role. What lies in `charts/` has not been opened yet. */
export interface ChartContents
  extends ChartDefinition, Pick<Chart, 'values' | 'schema' | 'templates' | 'files'> {
  readonly vendored: readonly Vendored[];
}

/** A folder or an archive in `charts/`. */
export type Vendored = { readonly name: string; readonly path: string } & (
  { readonly archive: Entry } | { readonly entries: Entry[] }
);

const DEFINING_FILES = new Set(['Chart.yaml', 'Chart.lock', 'values.yaml', 'values.schema.json']);
const V1_FILES = new Set(['requirements.yaml', 'requirements.lock']);

export function readContents(path: string, entries: readonly Entry[]): ChartContents {
  const find = (name: string): Entry | undefined => entries.find((entry) => entry.name === name);
  const open = (name: string): Field | undefined => {
    const entry = find(name);
    return entry && parseDefinitionFile(entry.read(), entry.path);
  };
  const definition = readDefinition(path, open);
  // A render does not need the lock, but Helm refuses a broken one, such as one with conflict markers.
  for (const lock of ['Chart.lock', 'requirements.lock']) open(lock)?.get('dependencies').items();

  const isData = ({ name }: Entry): boolean =>
    V1_FILES.has(name)
      ? definition.metadata.apiVersion === 'v1'
      : !DEFINING_FILES.has(name) && !isTemplate(name) && !isVendored(name);
  const values = find('values.yaml');
  const schema = find('values.schema.json');
  return {
    ...definition,
    values: values ? parseValues(values.read(), values.path) : new Map(),
    schema: schema && sourceFile(schema),
    templates: entries.filter(({ name }) => isTemplate(name)).map(sourceFile),
    files: entries.filter(isData).map(dataFile),
    vendored: groupVendored(entries.filter(({ name }) => isVendored(name))),
  };
}

function isTemplate(name: string): boolean {
  return name.startsWith('templates/');
}

function isVendored(name: string): boolean {
  return name.startsWith('charts/') && !name.endsWith('.prov');
}

function groupVendored(entries: readonly Entry[]): Vendored[] {
  const groups = new Map<string, Vendored>();
  for (const entry of entries) {
    const [, name = '', ...rest] = entry.name.split('/');
    if (/^[_.]/.test(name)) continue;
    const inner = rest.join('/');
    const path = inner ? entry.path.slice(0, -inner.length - 1) : entry.path;
    const isArchive = !inner && name.endsWith('.tgz');
    const group =
      groups.get(name) ?? (isArchive ? { name, path, archive: entry } : { name, path, entries: [] });
    groups.set(name, group);
    if (inner && 'entries' in group) group.entries.push({ ...entry, name: inner });
  }
  return [...groups.values()];
}
