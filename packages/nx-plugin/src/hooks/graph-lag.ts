import type { NxJsonConfiguration } from '@nx/devkit';
import { unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { basisOf } from '../plugin/basis';
import { inferenceRecord } from '../plugin/create-nodes';
import { infer, type Inference, type InferredProject } from '../plugin/infer';
import type { PluginOptions } from '../plugin/options';
import { areUnchanged, RecordedFiles } from '../plugin/recorded-files';
import { HookRecord } from '../plugin/records';
import { leaveForAfterTasks } from '../plugin/spare-workspace';

// Nx's daemon does not rebuild its graph when only a symbolic link or a git-ignored file changes. So each run
// checks whether the graph is stale, and bypasses the cache if it is.

const LAG_VARIABLE = 'NX_MANIFESTS_GRAPH_BEHIND';

export const STALE_GRAPH: Diagnostic = {
  code: 'stale-graph',
  message: "Nx's daemon had missed a change to a symbolic link or to a file that git ignores",
  notes: ['it knows of the change now: run the command again'],
};

/** What a fresh graph would contain. */
export interface Lag {
  readonly projects: readonly InferredProject[];
  /** Absent where the workspace's settings have a fault. */
  readonly outputs?: readonly string[];
}

export const lagRecord = new HookRecord<Lag & { readonly runId: string }>('lag');

export function findLag(
  root: string,
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): Lag | undefined {
  const record = inferenceRecord.read(root, options);
  const files = new RecordedFiles(root);
  leaveForAfterTasks(files);
  if (!record?.basis || areUnchanged(files, record.basis.readings)) return undefined;
  const inference = unlessFaulty(() => infer(files, record.configFiles, options, nxJson));
  if (!inference) return { projects: [] };
  const basis = basisOf(files, inference);
  if (basis.nodesDigest === record.basis.nodesDigest) {
    inferenceRecord.write(root, options, { ...record, basis });
    return undefined;
  }
  return lagOf(inference);
}

export function lagOf({ projects, plans }: Inference): Lag {
  return { projects, outputs: plans.map(({ outputDirectory }) => outputDirectory) };
}

export function announceLag(): void {
  process.env['NX_SKIP_NX_CACHE'] = 'true';
  process.env[LAG_VARIABLE] = 'true';
}

export function isGraphBehind(): boolean {
  return process.env[LAG_VARIABLE] === 'true';
}
