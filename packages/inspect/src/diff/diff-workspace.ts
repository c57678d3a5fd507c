import { toWorkspacePath, WarningSummary, type Diagnostic } from '@nx-manifests/core';
import type { DownloadProgress } from '@nx-manifests/downloads';
import { skippedWarnings, unseenOptionWarnings, type Selection } from '@nx-manifests/releases';
import type { Workspace } from '@nx-manifests/workspace';
import { join } from 'node:path';
import { Affected } from './affected';
import { BaseDownloads } from './base/download';
import { findMergeBase, findRepository } from './base/merge-base';
import { Base } from './base/open-base';
import { Snapshot } from './base/snapshot';
import { diffPair } from './diff-pair';
import { environmentsOfPairs, pairEnvironments, pairReleases, type ReleasePair } from './pair-releases';
import type { DiffReport, PairDiff } from './report';

export interface DiffOptions extends Selection {
  /** A git revision. The comparison starts at its merge base with HEAD. */
  readonly base: string;
  /** Whether to download the remote charts that only the base needs, into its temporary folder. */
  readonly download?: boolean;
  readonly onDownload?: (progress: DownloadProgress) => void;
  readonly onProgress?: (done: number, total: number, next: Pick<PairDiff, 'app' | 'environment'>) => void;
  /** Stops between two pairs. The temporary folder is removed before the reason is thrown. */
  readonly signal?: AbortSignal;
}

interface Comparison {
  readonly base: Workspace;
  readonly selected: ReleasePair[];
  readonly changes: Affected;
  readonly affected: ReleasePair[];
}

/** What the work tree changes in the rendered resources. The user's checkout and index are only read. */
export async function diffWorkspace(workspace: Workspace, options: DiffOptions): Promise<DiffReport> {
  const repository = findRepository(workspace.root);
  const commit = findMergeBase(repository, options.base);
  const snapshot = new Snapshot(repository, commit);
  try {
    const past = new Base(snapshot, workspace);
    const changed = snapshot.changed.map((path) => toWorkspacePath(workspace.root, join(repository, path)));
    function compare(): Comparison {
      const base = past.open();
      const selected = pairReleases(base, workspace, options);
      const changes = new Affected(base, workspace, changed);
      return { base, selected, changes, affected: selected.filter((pair) => changes.has(pair)) };
    }

    const downloads = new BaseDownloads(past.disk, workspace, options.onDownload);
    let { base, selected, changes, affected } = compare();
    while (
      options.download &&
      (await downloads.fetch(
        base,
        affected.flatMap((pair) => pair.base?.release ?? []),
      ))
    ) {
      ({ base, selected, changes, affected } = compare());
    }
    const diffs = await diffPairs(base, workspace, affected, options);
    const counts = affected.map((pair, index) => !changes.isDoubtful(pair) || showsChange(diffs[index]!));
    return {
      base: { revision: options.base, commit },
      environments: environmentsOfPairs(workspace, selected),
      pairs: diffs.filter((_, index) => counts[index]),
      unaffected:
        selected.filter((pair) => pair.work?.release).length -
        affected.filter((pair, index) => pair.work?.release && counts[index]).length,
      warnings: [
        ...snapshot.warnings,
        ...downloads.failures,
        ...skippedWarnings(workspace, options),
        ...unseenOptions(workspace, base, options),
      ],
    };
  } finally {
    snapshot.remove();
  }
}

/** A render that lacks a download, or that fails on both sides, tells nothing of the change. */
function showsChange({ resources, errors }: PairDiff): boolean {
  return resources.length > 0 || (errors.length === 1 && errors[0]!.code !== 'missing-dependency');
}

export interface BetweenOptions extends Pick<DiffOptions, 'apps' | 'onProgress' | 'signal'> {
  readonly between: readonly [string, string];
}

/** What the second environment has otherwise than the first, in the work tree. It needs no git. */
export async function diffEnvironments(workspace: Workspace, options: BetweenOptions): Promise<DiffReport> {
  const { between, apps } = options;
  const pairs = pairEnvironments(workspace, between, apps).filter(
    ({ base, work }) => base?.release ?? work?.release,
  );
  const selection = { apps, environments: between };
  return {
    base: { revision: between[0], commit: '' },
    between,
    environments: [between[1]],
    pairs: await diffPairs(workspace, workspace, pairs, options),
    unaffected: 0,
    warnings: [...skippedWarnings(workspace, selection), ...unseenOptions(workspace, workspace, selection)],
  };
}

async function diffPairs(
  base: Workspace,
  work: Workspace,
  pairs: readonly ReleasePair[],
  { signal, onProgress }: Pick<DiffOptions, 'onProgress' | 'signal'>,
): Promise<PairDiff[]> {
  const diffs: PairDiff[] = [];
  for (const pair of pairs) {
    // Signals are handled only between turns of the event loop.
    await new Promise(setImmediate);
    signal?.throwIfAborted();
    onProgress?.(diffs.length, pairs.length, pair);
    diffs.push(diffPair(base, work, pair));
  }
  return diffs;
}

/** Warns of values in Nx targets' options. A change may remove them, so the base is checked too. */
function unseenOptions(work: Workspace, base: Workspace, selection: Selection): Diagnostic[] {
  const summary = new WarningSummary();
  const own = unseenOptionWarnings(work, selection);
  for (const { code, message, location, severity } of own.length > 0
    ? own
    : unseenOptionWarnings(base, selection)) {
    const notes = [
      "diff cannot see what it changes; move the values to a file that 'values' in nx-manifests.yaml names",
    ];
    summary.add({ code, message, location, notes, severity });
  }
  return summary.take().map(({ warning }) => warning);
}
