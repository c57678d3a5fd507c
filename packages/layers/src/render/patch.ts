import { describeType, fieldAt, suggest, type Data, type DataMap } from '@nx-manifests/core';
import { LayerError } from '../error';
import { mergeData } from '../merge/merge';
import type { Scope } from '../model/expression';
import { childNode } from '../model/node';
import { errorAt, locationOf, type Position } from '../model/position';
import { trailOf, type Layer } from '../plan/parents';
import type { PlannedDocument } from '../plan/plan';
import { requireIdentity, type Resource } from './resource';
import { activeLayers, evaluateIn, mergeLayers, scopeOf, type Session } from './stack';

const SELECTOR_FIELDS = new Map([
  ['kind', ['kind']],
  ['name', ['metadata', 'name']],
  ['namespace', ['metadata', 'namespace']],
  ['apiVersion', ['apiVersion']],
]);

/** Maps each field of `$patch` to the values that match. */
type Selector = ReadonlyMap<string, readonly string[]>;

/** Thrown where `resource` is read before a resource has been chosen. */
class NoResourceYet extends Error {}

export function applyPatch(patch: PlannedDocument, resources: readonly Resource[], session: Session): void {
  const scope = scopeFor(patch, session, undefined);
  const layers = unlessResourceNeeded(() => activeLayers(patch, scope)) ?? patch.layers;
  const selecting = layers.findLast(({ document }) => document.selector);
  if (!selecting) return;
  const at = (selecting.document.selector ?? selecting.document).at;
  const selector = unlessResourceNeeded(() => readSelector(layers, scope, at));
  if (!selector)
    throw errorAt(at, 'invalid-patch', "$patch chooses the resource, so it cannot use 'resource'");
  const targets = resources.filter(({ data }) => matches(selector, data));
  if (targets.length === 0 && patch.owner === 'app') throw unmatched(selector, resources, selecting, at);
  for (const target of targets) {
    const own = scopeFor(patch, session, target.data);
    const steps = mergeLayers(activeLayers(patch, own), own, session, target.data);
    const patched = steps.at(-1)?.after ?? target.data;
    requireIdentity(patched, patch, target.data);
    target.data = patched;
    target.steps.push(...steps);
  }
}

/** A patch also has the variable `resource`: its target, as it is before the patch. */
function scopeFor(patch: PlannedDocument, session: Session, target: DataMap | undefined): Scope {
  const value = (): Data => {
    if (!target) throw new NoResourceYet();
    return target;
  };
  const builtIns = new Map([...session.builtIns, ['resource', { value }]]);
  // Its variables may depend on the target, so their results are not shared.
  return scopeOf(patch, { ...session, builtIns, results: undefined });
}

function unlessResourceNeeded<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof NoResourceYet) return undefined;
    throw error;
  }
}

function readSelector(layers: readonly Layer[], scope: Scope, at: Position): Selector {
  const fail = (message: string, notes?: string[]): Error => errorAt(at, 'invalid-patch', message, notes);
  let merged: Data | undefined;
  for (const layer of layers) {
    const value = layer.document.selector && evaluateIn(layer, layer.document.selector, scope);
    if (value !== undefined) merged = mergeData(merged, value);
  }
  if (!(merged instanceof Map)) throw fail('$patch must be a map, such as {kind: Deployment, name: web}');
  const selector = new Map<string, string[]>();
  for (const [field, value] of merged) {
    if (!SELECTOR_FIELDS.has(field)) {
      const message = `$patch has no field '${field}'; it takes kind, name, namespace and apiVersion`;
      throw fail(message, suggest(field, SELECTOR_FIELDS.keys()));
    }
    const texts = Array.isArray(value) ? value : [value];
    const stranger = texts.find((text) => typeof text !== 'string');
    if (stranger !== undefined)
      throw fail(`$patch's ${field} must be text, but it is ${describeType(stranger)}`);
    selector.set(field, texts as string[]);
  }
  // Ignoring a field that evaluates to absent or null would apply the patch to unintended resources.
  const isWritten = (field: string): boolean =>
    layers.some(({ document }) => childNode(document.selector, field));
  const lost = [...SELECTOR_FIELDS.keys()].find((field) => isWritten(field) && !selector.has(field));
  if (lost) throw fail(`$patch's ${lost} has no value`);
  if (!selector.has('kind')) throw fail('$patch needs a kind');
  return selector;
}

function fieldOf(data: DataMap, field: string): string {
  const value = fieldAt(data, ...(SELECTOR_FIELDS.get(field) ?? []));
  return typeof value === 'string' ? value : '';
}

function matches(selector: Selector, data: DataMap): boolean {
  return [...selector].every(([field, texts]) => texts.includes(fieldOf(data, field)));
}

const MAX_LISTED = 20;

function unmatched(
  selector: Selector,
  resources: readonly Resource[],
  layer: Layer,
  at: Position,
): LayerError {
  const wanted = [...selector].map(([field, texts]) => `${field} ${texts.join(' or ')}`).join(', ');
  const sameKind = resources.filter(({ data }) => selector.get('kind')?.includes(fieldOf(data, 'kind')));
  const names = (sameKind.length > 0 ? sameKind : resources).map(
    ({ data }) => `${fieldOf(data, 'kind')}/${fieldOf(data, 'name')}`,
  );
  const listed = names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED), '…'] : names;
  return new LayerError({
    code: 'unmatched-patch',
    message: `the patch matches no resource: ${wanted}`,
    location: locationOf(at),
    trail: trailOf(layer.via),
    notes: [names.length > 0 ? `the app has ${listed.join(', ')}` : 'the app has no resources'],
  });
}
