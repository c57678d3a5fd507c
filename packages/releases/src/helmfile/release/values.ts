import type { Diagnostic } from '@nx-manifests/core';
import { stringifyPrettyYaml, toText, type Dict } from '@nx-manifests/helm';
import { known } from '../context/unknown';
import { listedFiles } from '../state/listed-files';
import { layered } from '../state/merge';
import type { Node } from '../yaml/node';
import { parseNode } from '../yaml/parse';
import { releaseScope, type ReleaseContext } from './context';
import { refuseReferences } from './references';
import { entryOfEncrypted, entryOfFile, type FileOrText } from './values-file';

export interface ReleaseValues {
  readonly values: readonly FileOrText[];
  readonly secrets: readonly FileOrText[];
}

export function valuesOf(context: ReleaseContext): ReleaseValues {
  const { inputs, state, release } = context;
  const scope = releaseScope(context);
  function entriesOf(kind: keyof ReleaseValues, item: Node): FileOrText[] {
    if (item.isMap && kind === 'secrets') return [entryOfEncrypted(inputs, item)];
    if (item.isMap) return [inlineEntry(item)];
    // The helmfile's own handler does not cover a release's secrets.
    const owners = kind === 'secrets' ? [release] : [release, state.fields];
    const handlers = owners.map((owner) => owner.get('missingFileHandler'));
    const prefixed = item.withText(release.get('valuesPathPrefix').text() + item.text());
    return listedFiles({ inputs, directory: state.directory, handlers }, prefixed, kind).map((file) =>
      entryOfFile(scope, file, item, kind === 'secrets'),
    );
  }
  const listed = (kind: keyof ReleaseValues): FileOrText[] =>
    release
      .get(kind)
      .items()
      .flatMap((item) => entriesOf(kind, item));
  // An absent secret skips the release, whatever else it lacks.
  const found = { secrets: listed('secrets'), values: listed('values') };
  if (state.fields.get('releases').items().length > 1 && scope.hasChangedValues())
    inputs.root.warnings.push(sharedValuesWarning(release));
  return found;
}

function sharedValuesWarning({ location }: Node): Diagnostic {
  return {
    code: 'changed-shared-values',
    message:
      'a template of this release changes .Values in place, and under Helmfile other releases may see the change',
    location,
    notes: ['here each release has its own copy; to get that from Helmfile, change the result of deepCopy'],
  };
}

/** Those entries as one map, as Helmfile reads them. */
export function mergedValues(context: ReleaseContext, entries: readonly FileOrText[]): Dict {
  return valuesAsWritten(context, entries).reduce<Dict>(
    (lower, values) => layered(lower, values.dict()),
    new Map(),
  );
}

export function valuesAsWritten({ inputs }: ReleaseContext, entries: readonly FileOrText[]): Node[] {
  return entries.map((entry) => {
    if (entry.kind === 'inline') return parseNode(entry.text, () => entry.origin.location);
    const file = entry.path;
    if (inputs.workspace.holdsSecrets(file, [])) inputs.secretFiles.add(file);
    return parseNode(inputs.text(file), (line) => ({ file, line }));
  });
}

function inlineEntry(item: Node): FileOrText {
  const { location } = item;
  const values = item.dict();
  refuseReferences(values, location);
  return { kind: 'inline', text: known(toText(stringifyPrettyYaml(values))), origin: { location } };
}
