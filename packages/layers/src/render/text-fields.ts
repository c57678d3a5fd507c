import { fieldAt, type Data, type DataMap, type FieldPath } from '@nx-manifests/core';
import { wantsText } from '@nx-manifests/kubernetes';
import { itemsOf, listOf } from '../merge/list-items';
import { warnIfRespelt } from '../merge/warnings';
import { writerOf } from './origins';
import type { Step } from './stack';

/**
 * The result of the steps, in which each number and boolean that they wrote is text if Kubernetes wants text there.
 * It looks at the merged data, because in a file the name of an entry could pass for a field.
 */
export function withText(data: DataMap, steps: readonly Step[]): DataMap {
  if (!steps.at(-1)?.source.isResource) return data;
  const apiVersion = String(fieldAt(data, 'apiVersion'));
  const path: (string | number)[] = [];
  const visit = (step: string | number, value: Data, before: Data | undefined): Data => {
    if (typeof value === 'string' || value === before || value === null) return value;
    path.push(step);
    const result = Array.isArray(value)
      ? inList(value, before)
      : value instanceof Map
        ? inMap(value, before)
        : wantsText(apiVersion, path)
          ? asText(value, data, path, steps)
          : value;
    path.pop();
    return result;
  };
  const inMap = (map: DataMap, before: Data | undefined): DataMap => {
    let copy: DataMap | undefined;
    map.forEach((value, key) => {
      const result = visit(key, value, before instanceof Map ? before.get(key) : undefined);
      if (result !== value) (copy ??= new Map(map)).set(key, result);
    });
    return copy ?? map;
  };
  const inList = (list: Data[], before: Data | undefined): Data[] => {
    const results = list.map((item, index) =>
      visit(index, item, Array.isArray(before) ? before[index] : undefined),
    );
    if (results.every((result, index) => result === list[index])) return list;
    return listOf(itemsOf(list).map(({ key }, index) => ({ key, data: results[index] as Data })));
  };
  return inMap(data, steps[0]?.before);
}

function asText(
  value: number | bigint | boolean,
  data: DataMap,
  path: FieldPath,
  steps: readonly Step[],
): string {
  const writer = writerOf(data, path, steps);
  const subject = `the value of '${path.findLast((step) => typeof step === 'string')}'`;
  if (writer) warnIfRespelt(value, subject, writer.written, writer.step.source);
  return String(value);
}
