import { DiagnosticError, diagnosticOf, formatLocation, unlessFaulty } from '@nx-manifests/core';
import {
  parseValues,
  parseYaml,
  stringifyPrettyYaml,
  toBytes,
  toText,
  YamlError,
  type Dict,
} from '@nx-manifests/helm';
import {
  holdsEncryptedValues,
  looksEncrypted,
  type InlineEntry,
  type ListedFileEntry,
} from '@nx-manifests/workspace';
import { decryptedText } from '../context/decrypt';
import type { Inputs } from '../context/inputs';
import { known, Skip } from '../context/unknown';
import { renderFile, type Rendered, type Scope } from '../template/render';
import type { Node } from '../yaml/node';
import { parseNode } from '../yaml/parse';
import { ENCRYPTED_REFERENCE, mentionsReference, refuseReferences } from './references';

export type FileOrText = InlineEntry | ListedFileEntry;

const STARTS_INDENTED = /^(?:(?:[ \t]*(?:#.*)?|---)\r?\n)* +[^\s#]/;

/** A plain file stays a file, which the render reads. A template becomes its output. */
export function entryOfFile(scope: Scope, file: string, item: Node, isListedSecret: boolean): FileOrText {
  const { inputs } = scope;
  const { workspace } = inputs;
  const content = inputs.read(file)!;
  // Helmfile would hand the ciphertext to the chart.
  if (!isListedSecret && holdsEncryptedValues(workspace.files, file))
    throw new Skip(`${file} is encrypted, but is not listed under 'secrets'`);
  const isTemplate = file.endsWith('.gotmpl');
  const isAsWritten = (): boolean => !mentionsReference(content) && !endOfDocument(inputs.text(file));
  if (!isTemplate && (looksEncrypted(content) || isAsWritten())) {
    // The plan itself finds the files that are encrypted, or secret by their name.
    if (isListedSecret && !workspace.holdsSecrets(file, [])) inputs.secretFiles.add(file);
    if (mentionsReference(content))
      refuseReferences(
        unlessFaulty(() => workspace.values.read(file)),
        { file },
      );
    const refusal = looksEncrypted(content) ? ENCRYPTED_REFERENCE : undefined;
    return { kind: 'file', path: file, refusal, origin: { location: item.location } };
  }

  const isSecret = isListedSecret || workspace.secretNames.has(file.replace(/\.gotmpl$/, ''), []);
  if (isSecret) inputs.secretFiles.add(file);
  const template =
    isListedSecret && looksEncrypted(content)
      ? decryptedText(inputs, content, `the secrets file ${file}`)
      : undefined;
  const { text, locate } = asHandedOn(withoutDroppedText(inputs, renderFile(scope, file, template)));
  const values = valuesIn({ text: known(text), locate }, file);
  const location = { file, line: 1 };
  refuseReferences(values, location);
  if (isSecret) inputs.addSecrets(values);
  return { kind: 'inline', text, origin: { location } };
}

/** Secrets that are encrypted inside the helmfile. Helmfile sorts their keys before SOPS checks them. */
export function entryOfEncrypted(inputs: Inputs, item: Node): InlineEntry {
  const { location } = item;
  const encrypted = known(toText(stringifyPrettyYaml(item.value())));
  const text = decryptedText(inputs, encrypted, `the secret at ${formatLocation(location)}`);
  const values = valuesIn({ text, locate: () => location }, location.file);
  refuseReferences(values, location);
  inputs.fileWithSecrets = location.file;
  inputs.addSecrets(values);
  return { kind: 'inline', text, origin: { location } };
}

function asHandedOn({ text, locate }: Rendered): Rendered {
  if (!mentionsReference(text)) return { text, locate };
  return { text: toText(stringifyPrettyYaml(parseNode(text, locate).dict())), locate };
}

/** Helm reads the text itself, by its own rules. */
function valuesIn({ text, locate }: Rendered, file: string): Dict {
  try {
    return parseValues(Buffer.from(text), file);
  } catch (error) {
    const fault = diagnosticOf(error);
    const message = `the template's output is not valid YAML for values: ${fault.message}`;
    throw new DiagnosticError({ ...fault, message, location: locate(fault.location?.line ?? 1) });
  }
}

/** If a document starts indented, Helm stops reading it at the first line that is indented less. */
function endOfDocument(text: string): number | undefined {
  if (!STARTS_INDENTED.test(text) || /\S[^]*^---/m.test(text)) return undefined;
  let end: number | undefined;
  try {
    parseYaml(toBytes(text), { onIgnoredText: (line) => (end = line) });
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
  }
  return end;
}

function withoutDroppedText({ root }: Inputs, { text, locate }: Rendered): Rendered {
  const end = endOfDocument(text);
  if (!end) return { text, locate };
  const message =
    'Helm ignores these values and all below them, since they are indented less than the first line';
  root.warnings.push({ code: 'ignored-field', message, location: locate(end) });
  return { text: `${text.split('\n', end - 1).join('\n')}\n`, locate };
}
