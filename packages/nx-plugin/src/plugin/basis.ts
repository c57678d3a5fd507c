import { unlessFaulty } from '@nx-manifests/core';
import { versionCommandsOf } from '@nx-manifests/render';
import { digestOf } from './given-files';
import type { Inference } from './infer';
import { pathsMatching } from './paths-matching';
import type { Readings, RecordedFiles } from './recorded-files';
import { surroundingsOf } from './surroundings';

/** What a graph was inferred from, and what came of it. */
export interface Basis {
  readonly readings: Readings;
  readonly nodesDigest: string;
}

export function basisOf(files: RecordedFiles, { workspace, plans, nodes }: Inference): Basis {
  if (workspace.settings.releases.length > 0) {
    // Another program may have built declarations from these, without reading them through `files`.
    const built = plans.filter((plan) => versionCommandsOf(plan).length > 0);
    const globs = new Set(built.flatMap(({ inputs }) => inputs.include));
    for (const file of [...globs].flatMap((glob) => pathsMatching(workspace, glob)))
      unlessFaulty(() => files.read(file));
  }
  return {
    readings: files.readings(surroundingsOf(workspace)),
    nodesDigest: digestOf(JSON.stringify(nodes)),
  };
}
