import { DiagnosticError, diagnosticOf } from '@nx-manifests/core';
import { applySetFlags, mergeValues, parseValues, type Dict, type Value } from '@nx-manifests/helm';
import {
  existingFiles,
  type InlineEntry,
  type ListedFileEntry,
  type Overrides,
  type SetEntry,
  type ValuesEntry,
  type Workspace,
  type WorkspaceFiles,
} from '@nx-manifests/workspace';
import type { ChartPart } from './plan-chart';

/** An entry whose file, if it has one, is known to exist. */
export type ValuesStep = ListedFileEntry | InlineEntry | SetEntry;

/** In the order that Helm applies them, whatever their order on the command line. */
const FLAG_ORDER = ['setJson', 'set', 'setString', 'setFile', 'setLiteral'] as const;

/** Leaves out the files that are absent and may be. Throws for one that must not be. */
export function presentSteps(files: WorkspaceFiles, entries: readonly ValuesEntry[]): ValuesStep[] {
  return entries.flatMap((entry): ValuesStep | ValuesStep[] => {
    if (entry.kind === 'pattern')
      return existingFiles(files, [entry.path]).map((path) => ({ kind: 'file', path }));
    if (entry.kind !== 'file' || files.isFile(entry.path)) return entry;
    if (entry.isOptional) return [];
    const location = entry.origin?.location ?? { file: entry.path };
    throw new DiagnosticError({
      code: 'missing-values',
      message: `there is no values file ${entry.path}`,
      location,
    });
  });
}

/** A source's own steps, then those of the run's `-f` and `--set`. */
export function valuesSteps({ steps }: ChartPart, overrides: Overrides): ValuesStep[] {
  return [
    ...steps,
    ...(overrides.valuesFiles ?? []).map((path): ValuesStep => ({ kind: 'file', path })),
    ...FLAG_ORDER.flatMap((flag) =>
      (overrides[flag] ?? []).map((text): ValuesStep => ({
        kind: 'set',
        flag,
        text,
        origin: { location: { file: flagName(flag) } },
      })),
    ),
  ];
}

/** As it is typed: `--set-string`. */
export function flagName(flag: SetEntry['flag']): string {
  return `--${flag.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function applyStep(workspace: Workspace, lower: Dict, step: ValuesStep): Dict {
  if (step.kind === 'file') return mergeValues(lower, valuesOfFile(workspace, step));
  const { location } = step.origin;
  try {
    if (step.kind === 'inline') return mergeValues(lower, parseValues(Buffer.from(step.text), location.file));
    return applySetFlags(lower, { [step.flag]: [step.text] }, (file) => workspace.files.read(file));
  } catch (error) {
    // A line within the entry's own text is not a line of the file that holds it.
    throw location.file.startsWith('--') ? error : new DiagnosticError({ ...diagnosticOf(error), location });
  }
}

function valuesOfFile(workspace: Workspace, { path, refusal }: ListedFileEntry): Dict {
  const values = workspace.values.read(path);
  if (refusal && holdsMatch(values, new RegExp(refusal.pattern)))
    throw new DiagnosticError({ code: 'invalid-values', message: refusal.message, location: { file: path } });
  return values;
}

function holdsMatch(value: Value, pattern: RegExp): boolean {
  if (value instanceof Map || Array.isArray(value))
    return [...value.values()].some((inner) => holdsMatch(inner, pattern));
  return typeof value === 'string' && pattern.test(value);
}

/** What Helm would get from `-f` and `--set` together. */
export function mergedSteps(
  workspace: Workspace,
  steps: readonly ValuesStep[],
  first: Dict = new Map(),
): Dict {
  return steps.reduce((lower, step) => applyStep(workspace, lower, step), first);
}

export function userValues(workspace: Workspace, part: ChartPart, overrides: Overrides, first?: Dict): Dict {
  return mergedSteps(
    workspace,
    valuesSteps(part, overrides).filter((step) => !isDefaultsStep(step)),
    first,
  );
}

export function isDefaultsStep(step: ValuesStep): boolean {
  return step.kind !== 'set' && step.replacesDefaults === true;
}
