import type { Data, DataMap } from '@nx-manifests/core';
import { isChartPart, valuesSteps, type ChartPart, type Plan, type ValuesStep } from '@nx-manifests/render';
import type { Overrides } from '@nx-manifests/workspace';
import { decoyText } from '../compare/decoy';
import { childOf, dataAt, type Step } from '../compare/field-path';
import { toJson } from '../compare/tree';

/** The plan with one value of one chart changed. It includes `overrides`, so it is rendered without them. */
export function withChangedValue(
  plan: Plan,
  { part, merged }: { readonly part: ChartPart; readonly merged: DataMap },
  path: readonly Step[],
  overrides: Overrides,
): Plan {
  const text = JSON.stringify(toJson(overrideFor(merged, path, changed(dataAt(merged, path)!))));
  const change: ValuesStep = { kind: 'inline', text, origin: { location: plan.release.declaredAt } };
  const parts = plan.parts.map((other) => {
    if (!isChartPart(other)) return other;
    const steps = [...valuesSteps(other, overrides), ...(other === part ? [change] : [])];
    // A changed value need not be one that the chart's schema allows.
    return { ...other, steps, source: { ...other.source, skipSchemaValidation: true } };
  });
  return { ...plan, parts };
}

/** The least that sets `path`. A list is replaced whole, so it comes with all of its other contents. */
function overrideFor(data: Data, [step, ...rest]: readonly Step[], value: Data, isInList = false): Data {
  if (step === undefined) return value;
  const inner = overrideFor(childOf(data, step)!, rest, value, isInList || Array.isArray(data));
  if (Array.isArray(data)) return data.with(Number(step), inner);
  return new Map([...(isInList && data instanceof Map ? data : []), [String(step), inner]]);
}

function changed(value: Data): Data {
  if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, changed(inner)]));
  if (Array.isArray(value)) return value.map(changed);
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'bigint') return value + 1n;
  if (typeof value === 'number') return value + 1;
  return value === null ? null : decoyText(value || 'x');
}
