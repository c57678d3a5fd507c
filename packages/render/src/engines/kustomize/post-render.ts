import { DiagnosticError, type Resource, type SourceLocation } from '@nx-manifests/core';
import { toBytes } from '@nx-manifests/helm';
import type { Release } from '@nx-manifests/workspace';
import { parseDocument, writtenDocuments } from '../../resources/written-documents';
import { buildDocuments, causeIn, resourcesOfBuilt, type BuiltDocument } from './build';
import { isFields, toJson, withEdits, type Fields } from './fields';
import { referencesOfKustomization, referencesOfPlugin, type Reference } from './references';
import { lastingFault } from './lasting-faults';

const FILE = 'kustomization.yaml';

/** A post-renderer has no folder, so all that it uses must be written in its fields. */
export function checkPostRenderers({ postRenderers = [], declaredAt: location }: Release): void {
  const reference = postRenderers.flatMap(referencesOfKustomization).find((each) => !isSelfContained(each));
  if (!reference) return;
  const message = `a post-renderer cannot read files or use plugins, but '${reference.field[0]}' does`;
  throw new DiagnosticError({ code: 'invalid-kustomization', message, ...lastingFault(reference), location });
}

function isSelfContained({ role, text }: Reference): boolean {
  if (role !== 'inline-plugins') return role === 'literal';
  return writtenDocuments(toBytes(text)).every((document) => {
    const config = toJson(parseDocument(document, FILE));
    return isFields(config) && referencesOfPlugin(config)?.length === 0;
  });
}

/** Applies a release's post-renderers. Each resource keeps its source and its place in the order. */
export function postRender(
  { postRenderers = [], declaredAt }: Release,
  resources: readonly Resource[],
): readonly Resource[] {
  return postRenderers.reduce((before, fields) => applyFields(before, fields, declaredAt), resources);
}

function applyFields(resources: readonly Resource[], fields: Fields, location: SourceLocation): Resource[] {
  if (resources.length === 0) return [];
  const files = new Map(
    resources.map(({ text }, index) => [`resource-${index}.yaml`, Buffer.from(text, 'latin1')]),
  );
  const built = buildDocuments(
    { files, directory: '.' },
    FILE,
    withEdits(fields, { resources: [...files.keys()] }),
  );
  if (typeof built === 'string') {
    const withSources = built.replace(
      /resource-(\d+)\.yaml/g,
      (name, index) => resources[index]?.source ?? name,
    );
    const message = 'Kustomize could not apply a post-renderer';
    throw new DiagnosticError({ code: 'kustomize-failed', message, location, notes: causeIn(withSources) });
  }
  return built
    .flatMap((document) =>
      resourcesOfBuilt(document, FILE).map((resource) => ({
        resource,
        index: indexOf(resource, document, resources),
      })),
    )
    .sort((a, b) => a.index - b.index)
    .map(({ resource, index }) => ({ ...resource, source: resources[index]?.source ?? 'post-renderer' }));
}

/** A patch that replaces all annotations takes the origin with them. What a post-renderer generates comes last. */
function indexOf({ kind, name }: Resource, { origin }: BuiltDocument, before: readonly Resource[]): number {
  const numbered = /^resource-(\d+)\.yaml$/.exec(origin ?? '')?.[1];
  const index = numbered
    ? Number(numbered)
    : before.findIndex((other) => other.kind === kind && other.name === name);
  return index < 0 ? before.length : index;
}
