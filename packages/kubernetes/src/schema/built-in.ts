// Reads the files that tools/kubernetes-schemas.mjs derives, each on first use.
//
// A group's file maps each type's name to its fields. A field's type is a scalar's name, `#Name` for another type,
// or `=a|b` for an enumeration. `[]` before it makes a list, `{}` a map, and `!` a required field.
import { memoize, once, remembered } from '@nx-manifests/core';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FURTHER_FIELDS, FURTHER_VALUES, isRequired, isUnmarkedQuantity } from './corrections';
import type { Schema } from './schema';

interface Index {
  /** The Kubernetes version that the schemas describe. */
  readonly version: string;
  /** By `apiVersion/kind`. */
  readonly kinds: Readonly<Record<string, { readonly type: string; readonly isNamespaced: boolean }>>;
}

interface Group {
  readonly types: Readonly<Record<string, Readonly<Record<string, string>>>>;
  readonly schemas: Map<string, Schema>;
}

export interface BuiltInKind {
  readonly apiVersion: string;
  readonly group: string;
  readonly kind: string;
  readonly isNamespaced: boolean;
  readonly schema: () => Schema;
}

const SCALARS: Readonly<Record<string, Schema>> = {
  any: {},
  byte: { type: 'string', format: 'byte' },
  'date-time': { type: 'string', format: 'date-time' },
  int32: { type: 'integer', format: 'int32' },
  int64: { type: 'integer' },
};

// By the package's own name, so that the bundles and the tests of the sources find the same folder.
const folder = once(() => join(dirname(require.resolve('nx-manifests/package.json')), 'build/kubernetes'));
const readJson = <T>(name: string): T =>
  JSON.parse(readFileSync(join(folder(), `${name}.json`), 'utf8')) as T;
const index = once(() => readJson<Index>('index'));
const groupNamed = memoize((name): Group => ({ types: readJson(name || 'core'), schemas: new Map() }));

export function schemaVersion(): string {
  return index().version;
}

/** By `apiVersion/kind`. */
export const builtInKinds = once((): ReadonlyMap<string, BuiltInKind> => {
  const entries = Object.entries(index().kinds).map(([key, { type, isNamespaced }]) => {
    const parts = key.split('/');
    const group = parts.length === 3 ? parts[0]! : '';
    const schema = (): Schema => objectSchema(group, type);
    const apiVersion = parts.slice(0, -1).join('/');
    return [key, { apiVersion, group, kind: parts.at(-1)!, isNamespaced, schema }] as const;
  });
  return new Map(entries);
});

export function metadataSchema(): Schema {
  return builtInKinds().get('v1/ConfigMap')!.schema().properties!.get('metadata')!;
}

function objectSchema(group: string, type: string): Schema {
  const { types, schemas } = groupNamed(group);
  return remembered(schemas, type, () => {
    const name = type.replace(/^.*?V\d+((alpha|beta)\d+)?/, '');
    const fields = Object.entries({ ...FURTHER_FIELDS[name], ...types[type] });
    // Types refer to themselves, and most are never met.
    const properties = once(
      () =>
        new Map(
          fields.map(([key, text]) => [key, fieldSchema(group, `${name}.${key}`, text.replace('!', ''))]),
        ),
    );
    return {
      name,
      type: 'object',
      required: fields
        .filter(([key, text]) => isRequired(`${name}.${key}`, text[0] === '!'))
        .map(([key]) => key),
      get properties(): ReadonlyMap<string, Schema> {
        return properties();
      },
    };
  });
}

function fieldSchema(group: string, field: string, text: string): Schema {
  if (text.startsWith('[]')) return { type: 'array', items: fieldSchema(group, field, text.slice(2)) };
  if (text.startsWith('{}'))
    return { type: 'object', additionalProperties: fieldSchema(group, field, text.slice(2)) };
  if (text.startsWith('#')) return objectSchema(group, text.slice(1));
  const further = FURTHER_VALUES[field] ?? [];
  const values = [...new Set([...(text.startsWith('=') ? text.slice(1).split('|') : []), ...further])];
  if (values.length > 0) return { type: 'string', enum: values };
  return SCALARS[text] ?? { type: isUnmarkedQuantity(group, field) ? 'quantity' : text };
}
