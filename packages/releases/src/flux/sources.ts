import { joinPath, leadsOutside } from '@nx-manifests/core';
import { plainAddress, type ArtifactCopy, type SourceFilter } from '@nx-manifests/workspace';
import { Skip, type Field } from '../declared/field';
import { checkoutOf, pathInCheckout } from '../declared/repositories';
import { describeReference, lookUp, specOf, type Context } from './context';
import type { Reference } from './objects';

/** The files of a source: a folder from the workspace's root, or copies that make a tree of their own. */
export interface SourceTree {
  readonly folder: string;
  readonly copies?: readonly ArtifactCopy[];
  /** Absent for a source that is the workspace, and has no `ignore` and no `sparseCheckout`. */
  readonly ignore?: SourceFilter;
}

const OWN: Reference = { kind: 'GitRepository', namespace: 'flux-system', name: 'flux-system' };

/** These only say how and when to fetch. */
export const FETCH_FIELDS =
  `interval timeout suspend secretRef certSecretRef proxySecretRef serviceAccountName provider
  verify insecure passCredentials accessFrom gitImplementation recurseSubmodules`.split(/\s+/);

/** For a GitRepository or an OCIRepository. */
export function repositoryTree(context: Context, reference: Reference): SourceTree {
  const { root } = context;
  if (reference.kind !== 'GitRepository' && reference.kind !== 'OCIRepository')
    throw new Skip(`it comes from ${describeReference(reference)}, which is not in a repository`);
  const hasOwnName = reference.kind === OWN.kind && reference.name === OWN.name;
  const found = lookUp(context, reference, hasOwnName);
  if (!found && hasOwnName) return treeIn(folderOf(checkoutOf(root, '', '', true)));
  const spec = specOf(context, reference, found);
  spec.allowOnly(['url', 'ref', 'ignore', 'sparseCheckout', 'include', 'layerSelector', ...FETCH_FIELDS]);
  if (spec.get('include').items().length > 0)
    throw new Skip(`${describeReference(reference)} includes other repositories`);
  const url = spec.get('url').text() || spec.fail(`${describeReference(reference)} has no 'spec.url'`);
  const isOwn =
    (hasOwnName && reference.namespace === OWN.namespace) || plainAddress(url) === ownAddress(context);
  const revision = revisionOf(spec.get('ref'));
  const isLatest = reference.kind === 'OCIRepository' && revision === 'latest';
  return treeIn(
    folderOf(checkoutOf(root, url, isLatest ? '' : revision, isOwn)),
    spec.get('ignore').text(),
    spec
      .get('sparseCheckout')
      .items()
      .map((item) => joinPath('.', `./${item.text()}`)),
  );
}

function treeIn(folder: string, rules = '', only: readonly string[] = []): SourceTree {
  if (folder === '.' && !rules && only.length === 0) return { folder };
  return { folder, ignore: { directory: folder, rules, only: only.length > 0 ? only : undefined } };
}

/** A path that a field gives within a source. Flux reads `/apps` as `./apps`. */
export function pathInTree({ root }: Context, { folder, copies }: SourceTree, field: Field): string {
  const path = joinPath('.', field.text().replace(/^\/+/, '') || '.');
  if (leadsOutside(path))
    field.fail(`'${field.label}' must be a path inside its source, not '${field.text()}'`);
  return copies ? path : pathInCheckout(root, folder, path);
}

function ownAddress(context: Context): string | undefined {
  const own = lookUp(context, OWN, true);
  return own && plainAddress(specOf(context, OWN, own).get('url').text());
}

/** In Flux's order of precedence. */
function revisionOf(ref: Field): string {
  const keys = ['commit', 'digest', 'name', 'semver', 'tag', 'branch'];
  return keys.map((key) => ref.get(key).text()).find(Boolean) ?? '';
}

function folderOf(checkout: ReturnType<typeof checkoutOf>): string {
  if ('skipReason' in checkout) throw new Skip(checkout.skipReason);
  return checkout.folder;
}
