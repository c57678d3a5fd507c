import { TypedMap, type Dict } from '@nx-manifests/gotemplate';
import { ValuesView } from '../../values/view';

export function isNilMap(map: Dict): boolean {
  return map instanceof TypedMap && map.isNil;
}

/** Whether the map can hold values of any type. */
export function holdsAnything(map: Dict): boolean {
  return !(map instanceof TypedMap) || map.type.isDict;
}

/**
 * The same map as a `map[string]interface {}`, which is how `set` and `merge` return `.Values`.
 * Charts rely on it: `dig` refuses `.Values` itself, but accepts `merge .Values dict`.
 */
export function asPlainDict(map: Dict): Dict {
  return map instanceof ValuesView ? asPlainDict(map.map) : map;
}
