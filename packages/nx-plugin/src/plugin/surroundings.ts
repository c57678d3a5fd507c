import { isSystemError } from '@nx-manifests/core';
import { catalogOf } from '@nx-manifests/releases';
import type { Workspace } from '@nx-manifests/workspace';
import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { localTimeZone } from './time-zone';

const PROGRAMS = ['helm', 'kustomize', 'kubectl', 'sops'];

/** What an inference depends on besides files. It holds names, and never a variable's value. */
export interface Surroundings {
  readonly output: string;
  readonly programs: readonly string[];
  readonly variables: readonly string[];
}

export function surroundingsOf(workspace: Workspace): Surroundings {
  return { output: workspace.settings.output, programs: PROGRAMS, variables: catalogOf(workspace).variables };
}

/** Their present state. It holds the variables' values, so only its digest may be stored. */
export function describeSurroundings({ programs, variables }: Surroundings): string {
  const values = variables.map((name) => [name, process.env[name]]);
  return JSON.stringify([localTimeZone(), programs.map(stampOfProgram), values]);
}

/** Stands for a program's version, without starting it. */
function stampOfProgram(name: string): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  for (const folder of process.env['PATH']?.split(delimiter) ?? []) {
    try {
      const found = statSync(join(folder, file), { throwIfNoEntry: false });
      if (found?.isFile()) return `${found.ino}:${found.size}:${found.mtimeMs}`;
    } catch (error) {
      if (!isSystemError(error)) throw error;
    }
  }
  return undefined;
}
