import { diagnosticOfAny, formatDiagnostic, remembered, type Diagnostic } from '@nx-manifests/core';
import type { Deployer, Release, Workspace } from '@nx-manifests/workspace';
import { readArgoCd } from './argocd/read-argocd';
import type { SkippedRelease } from './declared/draft';
import { openRoots } from './declared/open-roots';
import type { DeployerReader, Root } from './declared/root';
import { settleNames } from './declared/settle-names';
import { readFlux } from './flux/read-flux';
import { readHelmfile } from './helmfile/read-helmfile';
import { readProjectFolders } from './project-folders/read-project-folders';

const DEPLOYER_READERS: Partial<Record<Deployer, DeployerReader>> = {
  argocd: readArgoCd,
  flux: readFlux,
  helmfile: readHelmfile,
};

/** What is deployed where, from project folders and from the deployers' files. */
export interface Catalog {
  readonly releases: readonly Release[];
  /** The releases of each app, one for each of its environments. */
  readonly byName: ReadonlyMap<string, readonly Release[]>;
  readonly skipped: readonly SkippedRelease[];
  /** False if a fault may hide further releases, so that no output can be taken for a leftover. */
  readonly isComplete: boolean;
  /** The environment variables that were read, also those that reached no release. */
  readonly variables: readonly string[];
  /** About the deployers' files, and not about one release. */
  readonly warnings: readonly Diagnostic[];
}

export function catalogOf(workspace: Workspace): Catalog {
  return workspace.derived(readCatalog);
}

function readCatalog(workspace: Workspace): Catalog {
  const folders = readProjectFolders(workspace);
  const roots = workspace.settings.releases.flatMap((settings) =>
    openRoots(workspace, settings, folders.releases),
  );
  for (const root of roots) if (root.isComplete) readRoot(root);
  const { releases: declared, skipped } = settleNames(
    roots.flatMap((root) => root.declared),
    folders.releases,
  );
  const releases = [...folders.releases, ...declared];
  const byName = new Map<string, Release[]>();
  for (const release of releases) remembered(byName, release.name, () => []).push(release);
  const variables = [...new Set(roots.flatMap((root) => [...root.variables]))];
  const warnings = [
    ...new Map(roots.flatMap((root) => root.warnings).map((each) => [formatDiagnostic(each), each])).values(),
  ];
  return {
    releases,
    byName,
    skipped,
    variables,
    warnings,
    isComplete: [folders, ...roots].every(({ isComplete }) => isComplete),
  };
}

/** A broken root leaves the others working. */
function readRoot(root: Root): void {
  try {
    DEPLOYER_READERS[root.settings.deployer]?.(root);
  } catch (error) {
    root.fail(diagnosticOfAny(error));
  }
}
