import { unlessFaulty, type Data, type Diagnostic } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { applyStep, presentSteps, type ValuesStep } from '@nx-manifests/render';
import {
  isChartSource,
  lineOf,
  pathsOfEntry,
  spellingsOf,
  toDataMap,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { dataAt, formatPath, type Step } from '../compare/field-path';
import type { Scalar } from '../compare/tree';

/** A warning for each value that a later file or setting of the release still overrides. */
export function overriddenWarnings(
  workspace: Workspace,
  { sources }: Release,
  file: string,
  written: readonly (readonly [readonly Step[], Scalar])[],
): Diagnostic[] {
  const entries = sources.filter(isChartSource).flatMap(({ values }) => values);
  const own = entries.findLastIndex((entry) => pathsOfEntry(entry).flatMap(spellingsOf).includes(file));
  const later = entries
    .slice(own + 1)
    .flatMap((entry) => unlessFaulty(() => presentSteps(workspace.files, [entry])) ?? []);
  return written.flatMap(([path, value]) => {
    const overrides = (step: ValuesStep): boolean => {
      const values = valuesOf(workspace, step);
      const depth = path.findIndex((_, index) => !(dataAt(values, path.slice(0, index + 1)) instanceof Map));
      const found = dataAt(values, path.slice(0, depth < 0 ? undefined : depth + 1));
      return found !== undefined && dataAt(values, path) !== value;
    };
    const step = later.findLast(overrides);
    if (!step) return [];
    return {
      code: 'overridden-value',
      message: `'${formatPath(path)}' was written to ${file}, but this overrides it`,
      location:
        step.kind === 'file'
          ? { file: step.path, line: lineOf(workspace.files, step.path, path) }
          : { ...step.origin.location, lineText: undefined },
      notes: ['remove it there, or change it there by hand'],
    };
  });
}

/** An encrypted file shows its keys, so nothing is decrypted. */
function valuesOf(workspace: Workspace, step: ValuesStep): Data | undefined {
  return unlessFaulty(() =>
    toDataMap(
      step.kind === 'file'
        ? parseValues(workspace.files.read(step.path)!, step.path)
        : applyStep(workspace, new Map(), step),
    ),
  );
}
