import {
  scalarText,
  unlessFaulty,
  type Data,
  type DataMap,
  type Diagnostic,
  type FieldPath,
} from '@nx-manifests/core';
import { remarksOf, summarise, type Chart, type RenderRequest, type RespeltNumber } from '@nx-manifests/helm';
import { respeltMessage, type LayerResource } from '@nx-manifests/layers';
import { toData } from '@nx-manifests/workspace';

/** Digits that a text is unlikely to hold by chance. */
const MARK = '7391';

/**
 * Warns of each number in a values file that layers print in another spelling, as `1.1` for `1.10`.
 * A number does not record where it came from, and an expression can make it text in many ways. So the layers are
 * rendered again with a marked number in its place, but only if the output has the new spelling at all.
 */
export function respeltNumberWarnings(
  helm: RenderRequest,
  values: DataMap,
  resources: readonly LayerResource[],
  renderWith: (values: Data) => readonly LayerResource[],
): Diagnostic[] {
  const numbers = [...valuesOf(helm.chart), helm.values]
    .flatMap(remarksOf)
    .flatMap((file) => file.respeltNumbers);
  const warnings = numbers.flatMap((number, index): Diagnostic | [] => {
    const { key, value, written, location } = number;
    const printed = String(scalarText(toData(value)));
    if (printed === written || !findText(resources, printed)) return [];
    if (numbers.some((later, at) => at > index && later.key === key && later.value === value)) return [];
    const marked = Number.isInteger(value) ? BigInt(value) * 10_000n + BigInt(MARK) : Number(printed + MARK);
    const again = unlessFaulty(() => renderWith(withNumber(values, number, marked)));
    const found = again && findText(again, String(marked));
    if (!found) return [];
    const printer = found.resource.origins?.(found.path).at(-1);
    const trail = printer ? [{ relation: 'printed at', location: printer.location }] : [];
    return { code: 'respelt-number', message: respeltMessage(key, written), location, trail };
  });
  return summarise(warnings);
}

/** Lowest first. */
function valuesOf(chart: Chart): Chart['values'][] {
  return [...chart.subcharts.flatMap(valuesOf), chart.values];
}

function withNumber(data: Data, number: RespeltNumber, marked: Data, key?: string): Data {
  if (Array.isArray(data)) return data.map((item) => withNumber(item, number, marked, key));
  if (data instanceof Map) {
    return new Map([...data].map(([name, item]) => [name, withNumber(item, number, marked, name)]));
  }
  return data === toData(number.value) && (number.key ?? key) === key ? marked : data;
}

function findText(
  resources: readonly LayerResource[],
  text: string,
): { resource: LayerResource; path: FieldPath } | undefined {
  for (const resource of resources) {
    const path =
      resource.isChanged && pathToText(resource.data, text, resource.data.get('kind') === 'Secret');
    if (path) return { resource, path };
  }
  return undefined;
}

function pathToText(data: Data, text: string, mayBeEncoded: boolean): FieldPath | undefined {
  if (typeof data === 'string') {
    return data.includes(text) || (mayBeEncoded && Buffer.from(data, 'base64').includes(text))
      ? []
      : undefined;
  }
  if (typeof data !== 'object' || data === null) return undefined;
  for (const [step, item] of data.entries()) {
    const rest = pathToText(item, text, mayBeEncoded);
    if (rest) return [step, ...rest];
  }
  return undefined;
}
