import {
  childPath,
  fieldAt,
  fingerprint,
  isAbsolute,
  joinPath,
  leadsOutside,
  unlessFaulty,
} from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { filesOfSource, KUSTOMIZATION_NAMES } from '@nx-manifests/render';
import {
  globIn,
  toDataMap,
  type KustomizationFields,
  type KustomizeSource,
  type WorkspaceFiles,
} from '@nx-manifests/workspace';
import { Skip, type Field } from '../declared/field';
import { namespaceOf } from './applied';
import { treeOf } from './artifact-generator';
import { readReference, type Context } from './context';
import { CIPHERTEXT } from './decryption';
import { PATCH_FIELDS, plainOf, readPatches, withoutEmpty } from './edits';
import { pathInTree } from './sources';

const READ_FIELDS =
  `path sourceRef targetNamespace namePrefix nameSuffix components ignoreMissingComponents buildMetadata
  postBuild commonMetadata`.split(/\s+/);

/** These only say how, when and where to apply. */
const APPLY_FIELDS = `dependsOn decryption interval retryInterval kubeConfig prune deletionPolicy healthChecks
  healthCheckExprs serviceAccountName suspend timeout force wait ignore validation`.split(/\s+/);

export function fluxSource(directory: string): KustomizeSource {
  return { engine: 'kustomize', directory, generatesKustomization: true, liftsLoadRestriction: true };
}

/** What Flux builds for a Kustomization. */
export function sourceOfKustomization(context: Context, spec: Field): KustomizeSource {
  const { workspace } = context.root;
  // An unknown value under `substitute` matters only to the resources that use it.
  const decisive = [
    spec.without(['postBuild', ...APPLY_FIELDS]),
    spec.get('postBuild').without(['substitute']),
  ];
  if (fingerprint(spec.without(APPLY_FIELDS).value ?? null).includes(`"${CIPHERTEXT}`))
    throw new Skip('SOPS has encrypted a part of its own spec (move those values to a Secret)');
  context.unknowns.refuseIn(fingerprint(decisive.map(({ value }) => value ?? null)));
  spec.allowOnly([...READ_FIELDS, ...PATCH_FIELDS, ...APPLY_FIELDS]);
  const tree = treeOf(context, readReference(spec.get('sourceRef'), namespaceOf(context.applied)));
  const directory = pathInTree(context, tree, spec.get('path'));
  if (leadsOutside(directory)) throw new Skip(`its folder ${directory} is outside the workspace`);
  const files = filesOfSource(workspace, tree);
  const dependOn = (folder: string): void => {
    context.needs.globs.push(
      ...(tree.copies?.map(({ from }) => from) ?? [folder]).map((each) => globIn(each, '**/*')),
    );
  };
  if (!files.list(directory)) {
    dependOn(directory);
    spec.get('path').fail(`there is no folder ${directory}${tree.copies ? ' in its artifact' : ''}`);
  }

  const components = spec
    .get('components')
    .items()
    .flatMap((item) => {
      if (isAbsolute(item.text())) item.fail(`'${item.label}' must be a relative path`);
      const path = joinPath(directory, item.text());
      if (!spec.get('ignoreMissingComponents').flag() || files.list(path)) return item.text();
      dependOn(path);
      return [];
    });
  const patches = readPatches(spec);
  const edits = withoutEmpty({
    namespace: spec.get('targetNamespace').text(),
    namePrefix: spec.get('namePrefix').text(),
    nameSuffix: spec.get('nameSuffix').text(),
    ...patches,
    images: patches['images'] && mergedImages(files, directory, patches['images'] as KustomizationFields[]),
    components,
    buildMetadata: spec
      .get('buildMetadata')
      .items()
      .map((item) => item.text()),
  });
  return {
    ...fluxSource(directory),
    edits: Object.keys(edits).length > 0 ? edits : undefined,
    copies: tree.copies,
    ignore: tree.ignore,
  };
}

/** An image keeps the name, or the tag and digest, that only the folder's own kustomization gives it. */
function mergedImages(
  files: WorkspaceFiles,
  directory: string,
  images: readonly KustomizationFields[],
): KustomizationFields[] {
  const file = KUSTOMIZATION_NAMES.map((name) => childPath(directory, name)).find((path) =>
    files.isFile(path),
  );
  const written =
    file && unlessFaulty(() => plainOf(fieldAt(toDataMap(parseValues(files.read(file)!, file)), 'images')));
  const own = (Array.isArray(written) ? written : []) as (KustomizationFields | null)[];
  return images.map((image) => {
    const { newName, newTag, digest, tagSuffix } = own.find((each) => each?.['name'] === image['name']) ?? {};
    return withoutEmpty({
      newName,
      tagSuffix,
      ...(image['newTag'] || image['digest'] ? {} : { newTag, digest }),
      ...image,
    });
  });
}
