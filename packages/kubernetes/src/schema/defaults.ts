import type { Data, DataMap } from '@nx-manifests/core';
import { schemaOfField, type Schema } from './schema';

/** A copy of a custom resource as the server validates it: without the nulls that it drops, and with defaults. */
export function withDefaults(value: Data, schema: Schema | undefined): Data {
  if (!schema) return value;
  if (value === null && !schema.nullable && schema.default !== undefined)
    return withDefaults(schema.default, schema);
  if (Array.isArray(value)) return value.map((item) => withDefaults(item, schema.items));
  if (!(value instanceof Map)) return value;
  const filled: DataMap = new Map();
  for (const [key, entry] of value) {
    const field = schemaOfField(schema, key);
    const result = withDefaults(entry, field);
    if (result !== null || !field || field.nullable) filled.set(key, result);
  }
  for (const [key, field] of schema.properties ?? []) {
    if (!filled.has(key) && field.default !== undefined) filled.set(key, withDefaults(field.default, field));
  }
  return filled;
}
