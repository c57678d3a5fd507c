import { isSystemError } from '@nx-manifests/core';
import { catalogOf } from '@nx-manifests/releases';
import type { Workspace } from '@nx-manifests/workspace';
import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { localTimeZone } from './time-zone';

const PROGRAMS = ['helm', 'kustomize', 'kubectl'];

/** These differ between two commands in one shell. */
const VOLATILE = /^(NX_|npm_|(_|SHLVL|OLDPWD|FORCE_COLOR)$)/;

/** What an inference depends on besides files. It holds names, and never a variable's value. */
export interface Surroundings {
  readonly output: string;
  readonly programs: readonly string[];
  readonly variables: readonly string[];
  /** A variable that makes a release fail or vanish is in no release's lineage. Where one could, all count. */
  readonly mayReadAnyVariable: boolean;
}

export function surroundingsOf(workspace: Workspace): Surroundings {
  const { output, releases: roots } = workspace.settings;
  const { releases, skipped, isComplete } = catalogOf(workspace);
  const lineages = [...releases, ...skipped].flatMap(({ lineage }) => lineage ?? []);
  return {
    output,
    programs: PROGRAMS,
    variables: [...new Set(lineages.flatMap(({ variables = [] }) => variables))],
    mayReadAnyVariable:
      roots.length > 0 &&
      (!isComplete || lineages.length === 0 || lineages.some(({ variables }) => variables)),
  };
}

/** Their present state. It holds the variables' values, so only its digest may be stored. */
export function describeSurroundings({ programs, variables, mayReadAnyVariable }: Surroundings): string {
  const others = mayReadAnyVariable ? Object.keys(process.env).filter((name) => !VOLATILE.test(name)) : [];
  const values = [...variables, ...others.sort()].map((name) => [name, process.env[name]]);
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
