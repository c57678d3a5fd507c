import type { Resource } from '@nx-manifests/core';
import { toBytes, yamlOfFile, type Dict, type Value } from '@nx-manifests/helm';
import { isIncluded, type CommonMetadata, type Release, type WorkspaceFiles } from '@nx-manifests/workspace';
import { postRender } from '../engines/kustomize/post-render';
import { resourcesOf } from '../resources/from-documents';
import { parseDocument } from '../resources/written-documents';
import { isEncryptedResource, substituteIn } from './substitute';

/** What a deployer does to the resources of a release's sources: post-renderers, variables, then common metadata. */
export function finishResources(
  files: WorkspaceFiles,
  release: Release,
  joined: readonly Resource[],
): readonly Resource[] {
  const { filledNamespace, substitutions, commonMetadata, untouched = [] } = release;
  const resources = filledNamespace ? joined.map((each) => withNamespace(each, filledNamespace)) : joined;
  const isUntouched = (resource: Resource): boolean =>
    (untouched.includes('crds') && isFromCrdsFolder(resource)) ||
    (untouched.includes('hooks') && resource.hooks.length > 0);
  const aside = resources.filter(isUntouched);
  let finished = postRender(
    release,
    aside.length > 0 ? resources.filter((each) => !isUntouched(each)) : resources,
  );
  // A source may give hooks only so that patches find them.
  if (release.postRenderers) finished = finished.filter(({ hooks }) => isIncluded(hooks, release.inclusions));
  if (substitutions) {
    const values = new Map(Object.entries(substitutions));
    finished = finished.map((resource) =>
      substituteIn(files, resource, (name, evaluate) => evaluate(values.get(name))),
    );
  }
  if (commonMetadata) finished = finished.map((resource) => withMetadata(resource, commonMetadata));
  return [...aside.filter(isFromCrdsFolder), ...finished, ...aside.filter((each) => !isFromCrdsFolder(each))];
}

function isFromCrdsFolder({ source, kind }: Resource): boolean {
  return (
    kind === 'CustomResourceDefinition' && /(^|\/)crds\//.test(source) && !/(^|\/)templates\//.test(source)
  );
}

function withNamespace(resource: Resource, namespace: string): Resource {
  const { text, source } = resource;
  const data = mapOf(parseDocument({ text, line: 1 }, source));
  const metadata = data.get('metadata');
  if (resource.isListItem || !(metadata instanceof Map) || metadata.has('namespace')) return resource;
  data.set('metadata', mapOf(metadata).set('namespace', toBytes(namespace)));
  return resourcesOf({ data, text: yamlOfFile(data, source), path: source })[0]!;
}

function withMetadata(resource: Resource, common: CommonMetadata): Resource {
  if (isEncryptedResource(resource)) return resource;
  const { text, source } = resource;
  const data = mapOf(parseDocument({ text, line: 1 }, source));
  const metadata = mapOf(data.get('metadata'));
  for (const key of ['annotations', 'labels'] as const) {
    const added = Object.entries(common[key] ?? {}).map(
      ([name, value]) => [toBytes(name), toBytes(value)] as const,
    );
    if (added.length > 0) metadata.set(key, new Map([...mapOf(metadata.get(key)), ...added]));
  }
  data.set('metadata', metadata);
  return resourcesOf({ data, text: yamlOfFile(data, source), path: source })[0]!;
}

function mapOf(value: Value): Dict {
  return new Map(value instanceof Map ? value : []);
}
