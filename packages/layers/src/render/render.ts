import type { Data, DataMap, Diagnostic } from '@nx-manifests/core';
import type { LayerResource, RenderRequest, RenderResult } from '../api';
import { Budget } from '../model/budget';
import { errorAt } from '../model/position';
import type { Stack } from '../plan/parents';
import type { LayerPlan } from '../plan/plan';
import { warnOfIncompleteEntries } from './incomplete-entries';
import { originsOf } from './origins';
import { applyPatch } from './patch';
import { requireIdentity, type Resource } from './resource';
import { SharedResults } from './shared-results';
import { activeLayers, mergeLayers, scopeOf, type Session } from './stack';
import { staleChecksums } from './stale-checksums';
import { withText } from './text-fields';

/** Makes the documents' resources, then applies the patches to those and to the templates'. */
export function renderLayers(plan: LayerPlan, request: RenderRequest): RenderResult {
  const session: Session = {
    builtIns: new Map(
      Object.entries(request.variables).map(([name, data]) => [name, { value: (): Data => data }]),
    ),
    meta: plan.meta,
    budget: new Budget(),
    results: new SharedResults(),
    readFile: (path) => request.readFile(path),
    warnings: [],
  };
  const resources: Resource[] = request.resources.map(({ data, source }, index) => ({
    data,
    source,
    index,
    steps: [],
  }));
  for (const document of plan.documents) {
    if (document.isPatch) continue;
    refuseDeletion(document);
    if (isStrayOverlay(document)) requireIdentity(new Map(), document);
    const resource = renderDocument(document, session);
    if (!resource) continue;
    requireIdentity(resource.steps.at(-1)?.after ?? resource.data, document);
    resource.data = withTypeFirst(resource.data);
    resources.push(resource);
  }
  for (const document of plan.documents) {
    if (document.isPatch) applyPatch(document, resources, session);
  }
  const kept = resources.filter(({ isDeleted }) => !isDeleted);
  kept.forEach(warnOfIncompleteEntries);
  if (plan.hasPatches) session.warnings.push(...staleChecksums(kept, request));
  return {
    resources: kept.map((resource) => toResult(resource, request)),
    warnings: distinct(session.warnings),
  };
}

export function refuseDeletion({ layers }: Stack): void {
  const deletion = layers.find(({ document }) => document.deletion)?.document.deletion;
  if (!deletion) return;
  throw errorAt(
    deletion.at,
    'invalid-patch',
    '$delete needs a $patch that says which resources to leave out',
    ['to leave out this document, write $if: false'],
  );
}

/**
 * Puts `apiVersion` and `kind` first. Otherwise `metadata` would lead if an earlier parent sets only that.
 */
function withTypeFirst(data: DataMap): DataMap {
  const ordered: DataMap = new Map<string, Data>().set('apiVersion', null).set('kind', null);
  data.forEach((value, key) => ordered.set(key, value));
  return ordered;
}

/**
 * Whether a document has `$def`, `$if` or `$from`, but no data of its own or from a parent.
 * That is most likely an environment's file with a misspelt name.
 */
function isStrayOverlay({ layers }: Stack): boolean {
  const hasData = layers.some(({ document: { body } }) => body.kind !== 'map' || body.entries.length > 0);
  return (
    !hasData &&
    layers.some(({ document }) => document.condition ?? document.definitions[0] ?? document.parents[0])
  );
}

/** Returns `undefined` for a document that `$if` leaves out, or that has no data. */
export function renderDocument(stack: Stack, session: Session): Resource | undefined {
  const scope = scopeOf(stack, session);
  const steps = mergeLayers(activeLayers(stack, scope), scope, session);
  const data = steps.at(-1)?.after;
  const source = stack.family.members[0]?.document.at.file.path;
  return data?.size && source !== undefined ? { data: withText(data, steps), source, steps } : undefined;
}

function toResult(resource: Resource, { resources, trackOrigins }: RenderRequest): LayerResource {
  const { data, source, index } = resource;
  return {
    data,
    source,
    ...(index !== undefined && { index }),
    isChanged: index === undefined || !isSame(data, resources[index]?.data),
    ...(trackOrigins && { origins: (path) => originsOf(resource, path) }),
  };
}

function isSame(left: Data, right: Data | undefined): boolean {
  if (left === right) return true;
  if (left instanceof Map && right instanceof Map) {
    return left.size === right.size && [...left].every(([key, item]) => isSame(item, right.get(key)));
  }
  if (!Array.isArray(left) || !Array.isArray(right)) return false;
  return left.length === right.length && left.every((item, index) => isSame(item, right[index]));
}

/** Removes repeated warnings, which come from a shared parent or from a patch with many targets. */
function distinct(warnings: Diagnostic[]): Diagnostic[] {
  const keyOf = ({ message, location }: Diagnostic): string => JSON.stringify([message, location]);
  return [...new Map(warnings.map((warning) => [keyOf(warning), warning])).values()];
}
