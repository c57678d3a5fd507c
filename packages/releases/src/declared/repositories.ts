import { joinPath, leadsOutside, toWorkspacePath, unlessFaulty } from '@nx-manifests/core';

import { dirname, resolve } from 'node:path';
import { mirroredFolder, plainAddress, type Workspace } from '@nx-manifests/workspace';
import type { Root } from './root';

/** Revisions that mean the work tree. */
const CURRENT_REVISIONS = ['', 'HEAD', 'main', 'master'];

/** Where the files of a git or OCI source are: a folder from the workspace's root, or else why they cannot be had. */
export type Checkout = { readonly folder: string } | { readonly skipReason: string };

/** `isOwn` is for an address that is known to mean this checkout, whatever the settings say. */
export function checkoutOf(
  { settings, workspace }: Root,
  address: string,
  revision = '',
  isOwn = false,
): Checkout {
  if (!isOwn && !settings.repositories.some((own) => plainAddress(own) === plainAddress(address))) {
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

/** The part of a glob that lies in the workspace. One that starts above it may lead back into it. */
export function globsInWorkspace({ root }: Workspace, glob: string): string[] {
  if (!leadsOutside(glob)) return [glob];
  const fixed = /^[^*?[{\\]*(?=\/|$)/.exec(glob)![0];
  const folder = toWorkspacePath(root, fixed);
  if (!leadsOutside(folder)) return [`${folder}${glob.slice(fixed.length)}`.replace(/^\.\//, '')];
  const isAbove = !leadsOutside(toWorkspacePath(resolve(root, fixed), root));
  return isAbove && fixed !== glob ? ['**/*'] : [];
}

function findGitRoot({ root, files }: Workspace): string {
  // The base of a diff has a disk of its own. Asking `files` would also make `watch` follow every folder above.
  const hasGit = (folder: string): boolean =>
    !!unlessFaulty(() => files.disk.entries(folder))?.some(({ name }) => name === '.git');
  for (let folder = root; ; folder = dirname(folder)) {
    if (hasGit(folder)) return toWorkspacePath(root, folder);
    if (folder === dirname(folder)) return '.';
  }
}
