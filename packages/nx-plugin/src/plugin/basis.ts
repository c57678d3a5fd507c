import { childPath, isWithin, unlessFaulty } from '@nx-manifests/core';
import { versionCommandsOf } from '@nx-manifests/render';
import { globMatcher, TOOL_FOLDERS, type Workspace } from '@nx-manifests/workspace';
import { digestOf } from './given-files';
import type { Inference } from './infer';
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
    for (const glob of new Set(built.flatMap(({ inputs }) => inputs.include))) readMatches(workspace, glob);
  }
  return {
    readings: files.readings(surroundingsOf(workspace)),
    nodesDigest: digestOf(JSON.stringify(nodes)),
  };
}

function readMatches({ files, settings }: Workspace, glob: string): void {
  const parts = glob.split('/');
  const firstWild = parts.findIndex((part) => /[*?[{]/.test(part.replace(/\\./g, '')));
  const start = (firstWild < 0 ? parts : parts.slice(0, firstWild)).join('/').replace(/\\(.)/g, '$1') || '.';
  if (firstWild < 0) return void unlessFaulty(() => files.read(start));
  const matches = globMatcher([glob]);
  function visit(folder: string, depth: number): void {
    for (const { name, isDirectory } of unlessFaulty(() => files.list(folder)) ?? []) {
      const path = childPath(folder, name);
      if (TOOL_FOLDERS.has(name) || isWithin(path, settings.output)) continue;
      if (isDirectory && depth > 1) visit(path, depth - 1);
      else if (!isDirectory && matches(path)) unlessFaulty(() => files.read(path));
    }
  }
  visit(start, glob.includes('**') ? Infinity : parts.length - firstWild);
}
