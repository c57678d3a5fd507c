import { toText, type Dict, type Value } from '@nx-manifests/helm';
import { Skip } from './faults';

const DIRECTIVE = /^\$(patch$|retainKeys$|setElementOrder\/|deleteFromPrimitiveList\/)/;

/**
 * Kubernetes' strategic merge patch, as it works on an Application. Maps are merged, null deletes, and every list
 * but the finalizers is replaced.
 */
export function patched(original: Dict, patch: Dict, path = ''): Dict {
  const directive = patch.get('$patch');
  if (directive === 'delete') return new Map();
  if (directive === 'replace') return new Map([...patch].filter(([key]) => key !== '$patch'));
  const result = new Map(original);
  for (const [key, value] of patch) {
    refuseDirective(key);
    if (value === null) result.delete(key);
    else result.set(key, patchedField(original.get(key), value, path ? `${path}.${key}` : key));
  }
  return result;
}

function patchedField(present: Value, value: Value, path: string): Value {
  if (present instanceof Map && value instanceof Map) return patched(present, value, mergeable(path));
  if (!Array.isArray(present) || !Array.isArray(value)) return withoutNulls(value);
  return mergeable(path) === 'metadata.finalizers' ? [...new Set([...value, ...present])] : value;
}

/** The patch looks up each list and map that both sides have in the Application's type, which ends at `valuesObject`. */
function mergeable(path: string): string {
  if (!path.includes('.helm.valuesObject.')) return path;
  throw new Skip(`its template and its templatePatch both set ${toText(path)}, which Argo CD cannot merge`);
}

function withoutNulls(value: Value): Value {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!(value instanceof Map)) return value;
  [...value.keys()].forEach(refuseDirective);
  return new Map(
    [...value].filter(([, item]) => item !== null).map(([key, item]) => [key, withoutNulls(item)]),
  );
}

function refuseDirective(key: string): void {
  if (DIRECTIVE.test(key)) throw new Skip(`its templatePatch uses the directive ${toText(key)}`);
}
