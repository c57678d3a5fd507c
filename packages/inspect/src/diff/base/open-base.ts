import { DiagnosticError, diagnosticOf, toWorkspacePath } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import { SETTINGS_FILE, Workspace, WorkspaceFiles } from '@nx-manifests/workspace';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { isNewDependency } from './archives';
import { Lender, placesRead } from './borrow';
import { extractSources } from './extract-sources';
import type { Snapshot } from './snapshot';

/** A workspace with all its plans. */
export interface Side {
  readonly workspace: Workspace;
  readonly plans: readonly Plan[];
}

export function sideOf(workspace: Workspace): Side {
  return { workspace, plans: selectPlans(workspace) };
}

/** The workspace as it was at the snapshot's commit. It has no projects if it did not exist. */
export function openBase(snapshot: Snapshot, work: Side): Side {
  const { root: workRoot, files, settings } = work.workspace;
  const directory = toWorkspacePath(snapshot.repository, workRoot);
  const root = join(snapshot.root, directory);
  extractSources(snapshot, directory);
  mkdirSync(root, { recursive: true });

  const baseFiles = new WorkspaceFiles(root);
  const lender = new Lender(
    snapshot,
    workRoot,
    (path) => path === settings.output || isNewDependency(path, baseFiles, files),
  );
  lender.lend([SETTINGS_FILE, ...placesRead(work.plans)]);
  // Repeat until nothing is added: a copied chart may need more files, such as its libraries.
  for (;;) {
    const base = readBase(root);
    if (!lender.lend(placesRead(base.plans))) return base;
  }
}

export function readBase(root: string): Side {
  try {
    return sideOf(new Workspace(root));
  } catch (error) {
    const diagnostic = diagnosticOf(error);
    throw new DiagnosticError({ ...diagnostic, message: `at the base: ${diagnostic.message}` });
  }
}
