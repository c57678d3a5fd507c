import { remembered, type Diagnostic } from '@nx-manifests/core';
import { GoObject, toText, type Dict, type Value } from '@nx-manifests/gotemplate';
import type { ChartFile } from '../../chart/chart';
import { HelmError } from '../../error';
import type { ChartNode } from '../../chart/tree';
import { ValuesSchema } from './compile';
import { describeFailures } from './describe';

const MAX_LISTED = 20;

const schemas = new WeakMap<ChartFile, ValuesSchema>();

/** Checks each chart's values against its schema, and returns the warnings. */
export function checkSchemas(node: ChartNode, values: Dict, prefix = ''): Diagnostic[] {
  const own = node.chart.schema ? checkSchema(node.chart.schema, values, prefix) : [];
  const below = node.children.flatMap((child) => {
    const section = values.get(child.name);
    return section instanceof Map ? checkSchemas(child, section, `${prefix}/${toText(child.name)}`) : [];
  });
  return [...own, ...below];
}

function checkSchema(file: ChartFile, values: Dict, prefix: string): Diagnostic[] {
  const schema = remembered(schemas, file, () => new ValuesSchema(file));
  const errors = schema.validate(toJson(values));
  if (errors.length === 0) return schema.warnings;
  const faults = describeFailures(errors, prefix);
  const more = faults.length > MAX_LISTED ? [`and ${faults.length - MAX_LISTED} more`] : [];
  throw new HelmError({
    code: 'schema-violation',
    message: `the values do not fit the chart's schema: ${faults[0]}`,
    location: { file: file.path },
    notes: [...faults.slice(1, MAX_LISTED), ...more],
  });
}

/** Objects have no prototype, so that `constructor` and `__proto__` are ordinary keys. */
function toJson(value: Value): unknown {
  if (typeof value === 'string') return toText(value);
  if (typeof value === 'bigint') return Number(value);
  if (value instanceof GoObject) return toJson(value.marshal());
  if (Array.isArray(value)) return value.map(toJson);
  if (!(value instanceof Map)) return value;
  const object = Object.create(null) as Record<string, unknown>;
  for (const [key, item] of value) object[toText(key)] = toJson(item);
  return object;
}
