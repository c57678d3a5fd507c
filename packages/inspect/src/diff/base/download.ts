import type { Diagnostic } from '@nx-manifests/core';
import { LOCK_FILE, pinKey, type DownloadProgress } from '@nx-manifests/downloads';
import { createPlan } from '@nx-manifests/render';
import {
  downloadCharts,
  downloadRemoteCharts,
  isChartSource,
  placesIn,
  type Release,
  type RemoteChart,
  type Workspace,
} from '@nx-manifests/workspace';
import { resolve } from 'node:path';
import { unmetNeeds } from './archives';
import type { BaseDisk } from './base-disk';

/** Fetches the remote charts that only the base needs. They go to its temporary folder, and not to the work tree. */
export class BaseDownloads {
  readonly failures: Diagnostic[] = [];
  private readonly tried = new Set<string>();

  constructor(
    private readonly disk: BaseDisk,
    private readonly work: Workspace,
    private readonly onProgress?: (progress: DownloadProgress) => void,
  ) {}

  /** Says whether anything was fetched. The base must then be read again, since a chart may declare more releases. */
  async fetch(base: Workspace, releases: readonly Release[]): Promise<boolean> {
    const before = this.tried.size;
    await this.fillStore(base, releases);
    await this.fillChartsFolders(base, releases);
    return this.tried.size > before;
  }

  private async fillStore(base: Workspace, releases: readonly Release[]): Promise<void> {
    const charts = releases.flatMap(missingRemoteCharts).filter((chart) => this.isNew(pinKey(chart)));
    if (charts.length === 0) return;
    this.disk.copyOut(resolve(base.root, LOCK_FILE));
    const outcomes = await downloadRemoteCharts(base, charts, { onProgress: this.onProgress });
    for (const { written, error, label } of outcomes) {
      for (const file of written) this.disk.adopt(resolve(base.root, file));
      if (error) this.failures.push({ ...error, message: `${label}: ${error.message}` });
    }
  }

  private async fillChartsFolders(base: Workspace, releases: readonly Release[]): Promise<void> {
    const charts: string[] = [];
    for (const plan of releases.map((release) => createPlan(base, release))) {
      const needy = unmetNeeds(base, plan, this.work)
        .map(({ directory }) => directory)
        .filter((directory) => this.disk.holds(resolve(base.root, directory)) && this.isNew(directory));
      if (needy.length === 0) continue;
      for (const { directory } of plan.folders) this.disk.copyOut(resolve(base.root, directory));
      charts.push(...needy);
    }
    if (charts.length === 0) return;
    const outcomes = await downloadCharts(base, charts, { onProgress: this.onProgress });
    this.failures.push(...outcomes.flatMap(({ error }) => error ?? []));
  }

  private isNew(key: string): boolean {
    return !this.tried.has(key) && !!this.tried.add(key);
  }
}

export function missingRemoteCharts({ sources }: Release): RemoteChart[] {
  return sources
    .filter(isChartSource)
    .flatMap(placesIn)
    .flatMap(({ chart, remote }) => (!chart && remote) || []);
}
