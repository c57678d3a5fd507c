import type { CreateNodes, CreateNodesResultArray, NxJsonConfiguration } from '@nx/devkit';
import { diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { catalogOf } from '@nx-manifests/releases';
import { basisOf, type Basis } from './basis';
import { digestOf } from './given-files';
import { infer } from './infer';
import { inferredHosts } from './inferred-hosts';
import { withNotedLinks } from './linked-projects';
import { errorForNx } from './nx-error';
import type { PluginOptions } from './options';
import { areUnchanged, RecordedFiles } from './recorded-files';
import { HookRecord, isUnderDaemon } from './records';
import { describeRenderer } from './renderer';
import { leaveForAfterTasks } from './spare-workspace';

/** Set for a command that must infer again, whatever was kept. */
export const REFRESH_VARIABLE = 'NX_MANIFESTS_REFRESH';

export interface InferenceRecord {
  readonly configFiles: readonly string[];
  readonly outputs: readonly string[];
  readonly basis: Basis;
  /** A digest of what the inference was given, and of our build. */
  readonly request: string;
  /** False if a fault may hide further releases. */
  readonly isComplete: boolean;
}

export const inferenceRecord = new HookRecord<InferenceRecord>('inference');

/** Checking what an inference read is much quicker than repeating it, so its result is kept. Releases are not: they may hold secrets. */
const keptNodes = new HookRecord<{ digest: string; nodes: CreateNodesResultArray }>('nodes');

export const createNodes: CreateNodes<PluginOptions> = [
  // Other projects' files are matched too, to avoid their names and to find the charts nested in them.
  '**/{Chart.yaml,nx-manifests.yaml,nx-manifests.yml,project.json,package.json}',
  (filesFromNx, options, { workspaceRoot, nxJsonConfiguration: nxJson }): CreateNodesResultArray => {
    try {
      const files = new RecordedFiles(workspaceRoot);
      const configFiles = withNotedLinks(files, options, filesFromNx);
      return (
        reuseNodes(workspaceRoot, configFiles, options, nxJson) ??
        inferNodes(workspaceRoot, files, configFiles, options, nxJson)
      );
    } catch (error) {
      // Faulty workspace settings must stop Nx: with no targets inferred, CI would pass and render nothing.
      throw errorForNx(formatDiagnostic(diagnosticOf(error), 'nx-manifests'));
    }
  },
];

function reuseNodes(
  root: string,
  configFiles: readonly string[],
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): CreateNodesResultArray | undefined {
  const { basis, request } = inferenceRecord.read(root, options) ?? {};
  if (!basis || process.env[REFRESH_VARIABLE]) return undefined;
  if (request !== requestOf(root, configFiles, options, nxJson)) return undefined;
  const files = new RecordedFiles(root);
  if (!areUnchanged(files, basis.readings)) return undefined;
  leaveForAfterTasks(isUnderDaemon() ? undefined : files);
  const kept = keptNodes.read(root, options);
  return kept?.digest === basis.nodesDigest ? kept.nodes : undefined;
}

function inferNodes(
  root: string,
  files: RecordedFiles,
  configFiles: readonly string[],
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): CreateNodesResultArray {
  const inference = infer(files, configFiles, options, nxJson);
  const { nodes, plans, workspace } = inference;
  // The daemon infers at other times than a command's start.
  leaveForAfterTasks(isUnderDaemon() ? undefined : workspace);
  const basis = basisOf(files, inference);
  keptNodes.write(root, options, { digest: basis.nodesDigest, nodes });
  inferenceRecord.write(root, options, {
    configFiles,
    outputs: plans.map(({ outputDirectory }) => outputDirectory),
    basis,
    request: requestOf(root, configFiles, options, nxJson),
    isComplete: catalogOf(workspace).isComplete,
  });
  return nodes;
}

function requestOf(
  root: string,
  configFiles: readonly string[],
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
): string {
  const hosts = inferredHosts.read(root, options)?.stamps ?? {};
  return digestOf(
    JSON.stringify([root, configFiles, options, nxJson, hosts, describeRenderer(root, nxJson)]),
  );
}
