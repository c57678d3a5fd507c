import type { CreateNodes, CreateNodesResultArray } from '@nx/devkit';
import { diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { digestOf } from './given-files';
import { infer } from './infer';
import { withNotedLinks } from './linked-projects';
import { errorForNx } from './nx-error';
import type { PluginOptions } from './options';
import { RecordedFiles, type Readings } from './recorded-files';
import { HookRecord, isUnderDaemon } from './records';
import { leaveForAfterTasks } from './spare-workspace';

export interface InferenceRecord {
  readonly configFiles: readonly string[];
  readonly outputs: readonly string[];
  /** What the graph was inferred from. Recorded only under the daemon, whose graph can become stale. */
  readonly basis?: { readonly readings: Readings; readonly nodesDigest: string };
}

export const inferenceRecord = new HookRecord<InferenceRecord>('inference');

export const createNodes: CreateNodes<PluginOptions> = [
  // Other projects' files are matched too, to avoid their names and to find the charts nested in them.
  '**/{Chart.yaml,nx-manifests.yaml,nx-manifests.yml,project.json,package.json}',
  (filesFromNx, options, { workspaceRoot, nxJsonConfiguration }): CreateNodesResultArray => {
    try {
      const files = new RecordedFiles(workspaceRoot);
      const configFiles = withNotedLinks(files, options, filesFromNx);
      const { nodes, plans, workspace } = infer(files, configFiles, options, nxJsonConfiguration);
      // The daemon infers at other times than a command's start.
      leaveForAfterTasks(isUnderDaemon() ? undefined : workspace);
      inferenceRecord.write(workspaceRoot, options, {
        configFiles,
        outputs: plans.map(({ outputDirectory }) => outputDirectory),
        basis: isUnderDaemon() ? basisOf(files, nodes) : undefined,
      });
      return nodes;
    } catch (error) {
      // Faulty workspace settings must stop Nx: with no targets inferred, CI would pass and render nothing.
      throw errorForNx(formatDiagnostic(diagnosticOf(error), 'nx-manifests'));
    }
  },
];

export function basisOf(
  files: RecordedFiles,
  nodes: CreateNodesResultArray,
): NonNullable<InferenceRecord['basis']> {
  return { readings: files.readings(), nodesDigest: digestOf(JSON.stringify(nodes)) };
}
