import { describeType, type Data, type DataMap } from '@nx-manifests/core';
import { LayerError } from '../error';
import type { Scope } from '../model/expression';
import { errorAt, locationOf, type Position } from '../model/position';
import { trailOf, type Layer } from '../plan/parents';
import type { PlannedDocument } from '../plan/plan';
import { requireIdentity, type Resource } from './resource';
import { readSelector, titleOf, type Requirement } from './selector';
import { activeLayers, evaluateIn, mergeLayers, scopeOf, type Session } from './stack';
import { withText } from './text-fields';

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
  // A deleted resource counts as a match, so that one environment can leave out what all of them patch.
  const targets = resources.filter(({ data }) => selector.every((requirement) => requirement.isMetBy(data)));
  if (targets.length === 0 && patch.owner === 'app') throw unmatched(selector, resources, selecting, at);
  for (const target of targets) {
    if (target.isDeleted) continue;
    const own = scopeFor(patch, session, target.data);
    const active = activeLayers(patch, own);
    target.isDeleted = deletes(active, own);
    if (target.isDeleted) continue;
    const steps = mergeLayers(active, own, session, target.data);
    const patched = steps.at(-1)?.after ?? target.data;
    requireIdentity(patched, patch, target.data);
    target.data = withText(patched, steps);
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

/** The last `$delete` decides. */
function deletes(layers: readonly Layer[], scope: Scope): boolean {
  const layer = layers.findLast(({ document }) => document.deletion);
  const node = layer?.document.deletion;
  if (!node) return false;
  const value = evaluateIn(layer, node, scope) ?? false;
  if (typeof value === 'boolean') return value;
  throw errorAt(node.at, 'invalid-patch', `$delete must be true or false, but it is ${describeType(value)}`);
}

const MAX_LISTED = 20;

function unmatched(
  selector: readonly Requirement[],
  resources: readonly Resource[],
  layer: Layer,
  at: Position,
): LayerError {
  const wanted = selector.map(({ subject, texts }) => `${subject} ${texts.join(' or ')}`).join(', ');
  const kind = selector.find(({ subject }) => subject === 'kind');
  const sameKind = resources.filter(({ data }) => kind?.isMetBy(data));
  const names = (sameKind.length > 0 ? sameKind : resources).map(({ data }) => titleOf(data));
  const listed = names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED), '…'] : names;
  return new LayerError({
    code: 'unmatched-patch',
    message: `the patch matches no resource: ${wanted}`,
    location: locationOf(at),
    trail: trailOf(layer.via),
    notes: [names.length > 0 ? `the app has ${listed.join(', ')}` : 'the app has no resources'],
  });
}
