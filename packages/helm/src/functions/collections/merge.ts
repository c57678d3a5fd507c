import {
  FunctionError,
  GoObject,
  isTruthy,
  typeNameOf,
  variadicFunction,
  type Dict,
  type GoFunction,
  type Value,
} from '@nx-manifests/gotemplate';
import { WalkBudget } from '../../limits';
import { asPlainDict, holdsAnything, isNilMap } from './map-types';

/** The only fault on which the two differ: `merge` returns an empty string, and `mustMerge` fails. */
class PointerMismatch extends FunctionError {}

/**
 * Changes the target in place and copies nothing, so a later merge into the target can change a source.
 * Without `overwrites`, a target's `false`, `0` and `""` count as unset, and a source's nil is ignored.
 */
function mergeInto(target: Dict, source: Dict, overwrites: boolean, depth: number, budget: WalkBudget): void {
  if (target === source) return;
  budget.enter(depth, source.size);
  source.forEach((incoming, key) => {
    if (incoming === null && !overwrites) return;
    const present = target.get(key);
    if (incoming instanceof Map) {
      if (present instanceof Map && !isNilMap(present)) {
        mergeInto(present, incoming, overwrites, depth + 1, budget);
        if (present.size > 0) return;
      } else if (present instanceof GoObject) {
        checkMapMayMeet(present, overwrites);
      }
    }
    if (!overwrites && isTruthy(present)) return;
    if (!holdsAnything(target) && typeNameOf(target) !== typeNameOf(source)) {
      throw new FunctionError(`cannot merge a ${typeNameOf(source)} into a ${typeNameOf(target)}`);
    }
    target.set(key, incoming);
  });
}

function checkMapMayMeet(present: GoObject, overwrites: boolean): void {
  const message = `cannot merge a map into a ${present.typeName}`;
  if (present.kind === 'ptr' && !overwrites) throw new PointerMismatch(message);
  if (present.kind === 'struct' && present.fields()?.size) throw new FunctionError(message);
}

/** As the mergo library of Go does it. Changes `first`. */
export function mergeAll(first: Dict, sources: Dict[], overwrites: boolean): Dict {
  const target = isNilMap(first) && !sources.every(isNilMap) ? new Map() : first;
  for (const source of sources) mergeInto(target, source, overwrites, 0, new WalkBudget());
  return asPlainDict(target);
}

function strictMerge(overwrites: boolean): GoFunction {
  return variadicFunction(['dict'], 'dict', (target, ...sources) => mergeAll(target, sources, overwrites));
}

function lenientMerge(target: Dict, ...sources: Dict[]): Value {
  try {
    return mergeAll(target, sources, false);
  } catch (error) {
    if (error instanceof PointerMismatch) return '';
    throw error;
  }
}

export const mergeFunctions: Record<string, GoFunction> = {
  merge: variadicFunction(['dict'], 'dict', lenientMerge),
  mustMerge: strictMerge(false),
  mergeOverwrite: strictMerge(true),
  mustMergeOverwrite: strictMerge(true),
};
