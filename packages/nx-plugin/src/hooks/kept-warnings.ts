import type { Diagnostic } from '@nx-manifests/core';
import { workspaceWarnings, type Selection } from '@nx-manifests/releases';
import type { Workspace } from '@nx-manifests/workspace';
import type { InferenceRecord } from '../plugin/create-nodes';
import type { PluginOptions } from '../plugin/options';
import { areUnchanged, RecordedFiles, type Readings } from '../plugin/recorded-files';
import { HookRecord } from '../plugin/records';

const MAX_SELECTIONS = 50;

interface KeptWarnings {
  /** Stands for the inference that they belong to. */
  readonly stamp: string;
  readonly readings: Readings;
  readonly bySelection: readonly (readonly [string, readonly Diagnostic[]])[];
}

const keptWarnings = new HookRecord<KeptWarnings>('warnings');

/** The workspace's warnings. Finding them reads every project and declaration, so they are kept. */
export function warningsOfWorkspace(
  workspace: Workspace,
  selection: Selection,
  valuesFiles: readonly string[],
  { basis, request }: Partial<InferenceRecord>,
  options: PluginOptions | undefined,
): readonly Diagnostic[] {
  const { root, files } = workspace;
  const find = (): Diagnostic[] => workspaceWarnings(workspace, selection, { valuesFiles: [...valuesFiles] });
  if (!basis || !request || !(files instanceof RecordedFiles)) return find();

  const stamp = request + basis.readings.digest;
  const kept = keptWarnings.read(root, options);
  const known = new Map(kept?.stamp === stamp && areUnchanged(files, kept.readings) ? kept.bySelection : []);
  const keyOf = ({ apps = [], environments = [] }: Selection): string =>
    JSON.stringify([apps, environments, valuesFiles]);
  const found = known.get(keyOf({}))?.length === 0 ? [] : known.get(keyOf(selection));
  if (found) return found;

  const warnings = find();
  const bySelection = [...known.set(keyOf(selection), warnings)].slice(-MAX_SELECTIONS);
  keptWarnings.write(root, options, { stamp, readings: files.readings(basis.readings), bySelection });
  return warnings;
}
