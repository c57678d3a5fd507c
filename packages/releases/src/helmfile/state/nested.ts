// What a helmfile hands down to those that it lists under `helmfiles`.
import { knownNamesNotes } from '@nx-manifests/core';
import type { Inputs } from '../context/inputs';
import type { Node } from '../yaml/node';
import { mayBeMissing } from './listed-files';
import type { State } from './load-state';
import { mergeFields } from './merge';

const INHERITABLE = [
  ...['repositories', 'helmDefaults', 'commonLabels', 'apiVersions'],
  ...['kubeVersion', 'templates', 'environments'],
];

/** A file itself, or the helmfiles in a folder. */
export function helmfilesAt(inputs: Inputs, path: string): string[] {
  if (inputs.isFile(path)) return [path];
  return ['*.y*ml', '*.y*ml.gotmpl'].flatMap((pattern) => inputs.expand(path, pattern)).sort();
}

export function listedHelmfiles(inputs: Inputs, { directory, fields }: State, entry: Node): string[] {
  const path = entry.get('path').text() || entry.fail(`'${entry.label}' has no 'path'`);
  const found = inputs.expand(directory, path, true);
  if (found.length === 0 && !mayBeMissing([fields.get('missingFileHandler')]))
    entry.fail(`no helmfile matches '${path}'`);
  return found.flatMap((each) => helmfilesAt(inputs, each));
}

export function inheritsSelectors(inputs: Inputs, entry: Node): boolean {
  if (entry.get('selectorsInherited').flag()) return true;
  if (entry.get('selectors').isPresent) return false;
  return !/^true$|explicit-selector-inheritance/.test(inputs.variable('HELMFILE_EXPERIMENTAL') ?? '');
}

/** The parent's fields that an entry's `inherits` names. */
export function inheritedFields({ fields }: State, entry: Node): Node {
  const keys = entry.get('inherits').texts();
  const unknown = keys.find((key) => !INHERITABLE.includes(key));
  if (unknown !== undefined)
    entry
      .get('inherits')
      .fail(`'${unknown}' cannot be inherited`, ...knownNamesNotes(unknown, 'fields', INHERITABLE));
  return fields.with(
    new Map(keys.filter((key) => key !== 'environments').map((key) => [key, fields.get(key)])),
  );
}

export function withInherited(state: State, inherited: Node): State {
  const joined = mergeFields(inherited, state.fields, 'join');
  const defaults = mergeFields(inherited.get('helmDefaults'), state.fields.get('helmDefaults'), 'replace');
  return { ...state, fields: joined.withField('helmDefaults', defaults) };
}
