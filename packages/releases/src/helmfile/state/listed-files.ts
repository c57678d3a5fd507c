import { DiagnosticError, knownNamesNotes, type Diagnostic } from '@nx-manifests/core';
import type { Inputs } from '../context/inputs';
import { Skip } from '../context/unknown';
import type { Node } from '../yaml/node';

const HANDLERS = ['Error', 'Warn', 'Info', 'Debug'];

export interface FileList {
  readonly inputs: Inputs;
  readonly directory: string;
  /** The `missingFileHandler` fields that apply, nearest first. */
  readonly handlers: readonly Node[];
}

export function mayBeMissing(handlers: readonly Node[]): boolean {
  const handler = handlers.find(({ isPresent }) => isPresent);
  if (!handler) return false;
  const name = handler.text();
  if (!HANDLERS.includes(name))
    handler.fail(`unknown missingFileHandler '${name}'`, ...knownNamesNotes(name, 'handlers', HANDLERS));
  return name !== 'Error';
}

/** Helmfile 0.x ran every helmfile as a template. Under 1.x, such a file loses its optional values without a word. */
function unrenderedPath({ location }: Node): Diagnostic {
  return {
    code: 'ignored-field',
    message: "this path still holds '{{', so it names no file",
    location,
    notes: ['only a helmfile named *.gotmpl is a template, unless HELMFILE_RENDER_YAML is true'],
  };
}

/** The files that an item of a list names. Secrets are often kept elsewhere, so their absence is no mistake. */
export function listedFiles(
  { inputs, directory, handlers }: FileList,
  item: Node,
  kind: 'values' | 'secrets' | 'patch',
): string[] {
  if (!item.text()) item.fail(`'${item.label}' is empty`);
  const files = inputs.expand(directory, item.text());
  if (files.length > 0) return files;
  if (mayBeMissing(handlers)) {
    if (item.text().includes('{{')) inputs.root.warnings.push(unrenderedPath(item));
    return [];
  }
  const path = inputs.locate(directory, item.text());
  if (kind === 'secrets') throw new Skip(`it needs the secrets file ${path}, which is not there`);
  throw new DiagnosticError({
    code: 'missing-values',
    message: `there is no ${kind} file ${path}`,
    location: item.location,
    notes: ["if it may be absent, set 'missingFileHandler: Warn'"],
  });
}
