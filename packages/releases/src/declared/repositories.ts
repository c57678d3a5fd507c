import { joinPath, leadsOutside, toWorkspacePath } from '@nx-manifests/core';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mirroredFolder, plainAddress, type Workspace } from '@nx-manifests/workspace';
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
    ? { folder: ownCheckout(workspace) }
    : { skipReason: `it is pinned to the revision '${revision}'` };
}

/** The root of the git repository, from the workspace's: `.`, or `..` and so on for a workspace in a subfolder. */
export function ownCheckout(workspace: Workspace): string {
  return workspace.derived(findGitRoot);
}

/** A path from a checkout's root, as a path from the workspace's. */
export function pathInCheckout({ workspace }: Root, folder: string, path: string): string {
  const joined = joinPath(folder, path);
  return leadsOutside(joined) ? toWorkspacePath(workspace.root, joined) : joined;
}

function findGitRoot({ root }: Workspace): string {
  for (let folder = root; ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return toWorkspacePath(root, folder);
    if (folder === dirname(folder)) return '.';
  }
}
