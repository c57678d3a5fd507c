import { toWorkspacePath, WarningSummary, type Diagnostic } from '@nx-manifests/core';
import type { DownloadProgress } from '@nx-manifests/downloads';
import { unseenOptionWarnings, type Selection } from '@nx-manifests/releases';
import { downloadCharts, type Workspace } from '@nx-manifests/workspace';
import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { affectedBy } from './affected';
import { unmetNeeds } from './base/archives';
import { findMergeBase, findRepository } from './base/merge-base';
import { openBase, readBase, sideOf, type Side } from './base/open-base';
import { Snapshot } from './base/snapshot';
import { diffPair } from './diff-pair';
import { environmentsOfPairs, pairPlans, type PlanPair } from './pair-plans';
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

/** What the work tree changes in the rendered resources. The user's checkout and index are only read. */
export async function diffWorkspace(workspace: Workspace, options: DiffOptions): Promise<DiffReport> {
  const repository = findRepository(workspace.root);
  const commit = findMergeBase(repository, options.base);
  const work = sideOf(workspace);
  const snapshot = new Snapshot(repository, commit);
  try {
    const opened = openBase(snapshot, work);
    const selected = pairPlans(opened, work, options);
    const changed = [...snapshot.changed].map((path) =>
      toWorkspacePath(workspace.root, join(repository, path)),
    );
    const isAffected = affectedBy(changed);
    const affected = selected.filter((pair) => isAffected(pair.base, pair.work));
    const downloads = options.download ? missingAtBase(snapshot, opened, work, affected) : [];
    const failures = await download(opened.workspace, downloads, options);
    const base = downloads.length > 0 ? readBase(opened.workspace.root) : opened;

    const pairs: PairDiff[] = [];
    for (const pair of affected) {
      // Signals are handled only between turns of the event loop.
      await new Promise(setImmediate);
      options.signal?.throwIfAborted();
      options.onProgress?.(pairs.length, affected.length, pair);
      pairs.push(diffPair(base.workspace, workspace, pair));
    }
    return {
      base: { revision: options.base, commit },
      environments: environmentsOfPairs(work, selected),
      pairs,
      unaffected: selected.length - affected.length,
      warnings: [...snapshot.warnings, ...failures, ...unseenOptions(workspace, base.workspace, options)],
    };
  } finally {
    snapshot.remove();
  }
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

/** Covers only charts inside the snapshot. A chart outside the repository is the user's real folder. */
function missingAtBase(snapshot: Snapshot, base: Side, work: Side, pairs: readonly PlanPair[]): string[] {
  const needs = pairs.flatMap((pair) =>
    pair.base ? unmetNeeds(base.workspace, pair.base, work.workspace) : [],
  );
  return [...new Set(needs.map(({ directory }) => directory))].filter((directory) =>
    snapshot.holds(join(realpathSync.native(resolve(base.workspace.root, directory)), 'charts')),
  );
}

async function download(
  base: Workspace,
  charts: string[],
  { onDownload }: DiffOptions,
): Promise<Diagnostic[]> {
  if (charts.length === 0) return [];
  const outcomes = await downloadCharts(base, charts, { onProgress: onDownload });
  return outcomes.flatMap(({ error }) => error ?? []);
}
