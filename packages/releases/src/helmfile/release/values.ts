import { DiagnosticError, formatLocation, unlessFaulty, type SourceLocation } from '@nx-manifests/core';
import {
  parseYaml,
  stringifyPrettyYaml,
  toBytes,
  toText,
  YamlError,
  type Dict,
  type Value,
} from '@nx-manifests/helm';
import { holdsEncryptedValues, type InlineEntry, type ListedFileEntry } from '@nx-manifests/workspace';
import { known, Skip } from '../context/unknown';
import { listedFiles } from '../state/listed-files';
import { layered } from '../state/merge';
import { renderFile, type Rendered } from '../template/render';
import type { Node } from '../yaml/node';
import { parseNode } from '../yaml/parse';
import { releaseScope, type ReleaseContext } from './context';

export type FileOrText = InlineEntry | ListedFileEntry;

const REFERENCE = /ref\+(\w+):\/\//;

/** The release's `values`, and then its `secrets`. */
export function valuesOf(context: ReleaseContext): FileOrText[] {
  const { inputs, state, release } = context;
  const scope = releaseScope(context);
  const handler = release.get('missingFileHandler');
  const filesOf = (item: Node, kind: 'values' | 'secrets', handlers: Node[]): string[] => {
    const prefixed = item.withText(release.get('valuesPathPrefix').text() + item.text());
    return listedFiles({ inputs, directory: state.directory, handlers }, prefixed, kind);
  };
  const entryOf = (file: string, item: Node): FileOrText => {
    if (file.endsWith('.gotmpl')) return renderedEntry(renderFile(scope, file));
    if (inputs.read(file)!.includes('ref+'))
      refuseReferences(
        unlessFaulty(() => inputs.workspace.values.read(file)),
        { file },
      );
    return { kind: 'file', path: file, origin: { location: item.location } };
  };

  // An absent secret skips the release, whatever else it lacks.
  const secrets = release
    .get('secrets')
    .items()
    .flatMap((item) => {
      if (item.isMap) throw new Skip("its 'secrets' are encrypted inside the helmfile");
      return filesOf(item, 'secrets', [handler]).map((file) => {
        if (file.endsWith('.gotmpl') && holdsEncryptedValues(inputs.workspace.files, file))
          throw new Skip(`its secrets file ${file} is an encrypted template`);
        // The plan itself finds the files that are encrypted, or secret by their name.
        if (file.endsWith('.gotmpl') || !inputs.workspace.holdsSecrets(file, []))
          inputs.secretFiles.add(file);
        return entryOf(file, item);
      });
    });
  const values = release
    .get('values')
    .items()
    .flatMap((item) =>
      item.isMap
        ? inlineEntry(item)
        : filesOf(item, 'values', [handler, state.fields.get('missingFileHandler')]).map((file) =>
            entryOf(file, item),
          ),
    );
  return [...values, ...secrets];
}

/** Those entries as one map, as Helmfile reads them. */
export function mergedValues({ inputs }: ReleaseContext, entries: readonly FileOrText[]): Dict {
  return entries.reduce<Dict>((lower, entry) => {
    if (entry.kind === 'inline')
      return layered(lower, parseNode(entry.text, () => entry.origin.location).dict());
    if (inputs.workspace.holdsSecrets(entry.path, [])) inputs.secretFiles.add(entry.path);
    return layered(
      lower,
      parseNode(inputs.read(entry.path)!.toString(), (line) => ({ file: entry.path, line })).dict(),
    );
  }, new Map());
}

function inlineEntry(item: Node): InlineEntry {
  const { location } = item;
  const values = item.dict();
  refuseReferences(values, location);
  return { kind: 'inline', text: known(toText(stringifyPrettyYaml(values))), origin: { location } };
}

/** Helm reads the text itself, by its own rules. */
function renderedEntry({ text, locate }: Rendered): InlineEntry {
  const location = { file: locate(1).file, line: 1 };
  try {
    refuseReferences(parseYaml(toBytes(known(text))), location);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    const message = `the template's output is not valid YAML: ${error.message}`;
    throw new DiagnosticError({ code: 'invalid-declaration', message, location: locate(error.line) });
  }
  return { kind: 'inline', text, origin: { location } };
}

/** Helmfile would replace a `ref+…` address with what it fetches from there. */
export function refuseReferences(value: Value, location: SourceLocation): void {
  if (value instanceof Map || Array.isArray(value))
    for (const inner of value.values()) refuseReferences(inner, location);
  const backend = typeof value === 'string' ? REFERENCE.exec(value)?.[1] : undefined;
  if (backend) throw new Skip(`it needs a value from ref+${backend}:// (${formatLocation(location)})`);
}
