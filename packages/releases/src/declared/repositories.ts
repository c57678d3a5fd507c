import { mirroredFolder, plainAddress } from '@nx-manifests/workspace';
import type { Root } from './root';

/** Revisions that mean the work tree. */
const CURRENT_REVISIONS = ['', 'HEAD', 'main', 'master'];

/** Where the files of a git or OCI source are: a folder from the workspace's root, or else why they cannot be had. */
export type Checkout = { readonly folder: string } | { readonly skipReason: string };

export function checkoutOf({ settings, workspace }: Root, address: string, revision = ''): Checkout {
  if (!settings.repositories.some((own) => plainAddress(own) === plainAddress(address))) {
    const folder = mirroredFolder(workspace.settings.mirrors, address);
    const advice =
      "if that is this checkout, add it to 'repository'; else 'mirrors' can name a folder for it";
    return folder
      ? { folder }
      : { skipReason: `it comes from another repository, ${plainAddress(address)} (${advice})` };
  }
  return CURRENT_REVISIONS.includes(revision.replace(/^refs\/heads\//, ''))
    ? { folder: '.' }
    : { skipReason: `it is pinned to the revision '${revision}'` };
}
