import { isAbsolute, type Diagnostic } from '@nx-manifests/core';
import type { DownloadProgress } from '@nx-manifests/downloads';
import type { Plan } from '@nx-manifests/render';
import { downloadCharts, type Workspace } from '@nx-manifests/workspace';
import { resolve } from 'node:path';
import { unmetNeeds } from './archives';
import type { BaseDisk } from './base-disk';

/** Fetches the remote charts that the base's plans lack, into its temporary folder. Returns what went wrong. */
export async function downloadForBase(
  disk: BaseDisk,
  base: Workspace,
  work: Workspace,
  plans: readonly Plan[],
  onProgress?: (progress: DownloadProgress) => void,
): Promise<Diagnostic[]> {
  const charts = new Set<string>();
  for (const plan of plans) {
    // A chart that is named by an absolute path is the user's real folder.
    const needs = unmetNeeds(base, plan, work).filter(({ directory }) => !isAbsolute(directory));
    if (needs.length === 0) continue;
    for (const { directory } of plan.folders) disk.copyOut(resolve(base.root, directory));
    for (const { directory } of needs) charts.add(directory);
  }
  if (charts.size === 0) return [];
  const outcomes = await downloadCharts(base, [...charts], { onProgress });
  return outcomes.flatMap(({ error }) => error ?? []);
}
