import { DiagnosticError, diagnosticOf, runProgram, unlessFaulty } from '@nx-manifests/core';
import {
  parseValues,
  parseYaml,
  toBytes,
  toText,
  YamlError,
  type Dict,
  type Value,
} from '@nx-manifests/helm';
import { looksEncrypted, type InlineEntry, type ListedFileEntry } from '@nx-manifests/workspace';
import { resolve } from 'node:path';
import type { Inputs } from '../context/inputs';
import { known, Skip } from '../context/unknown';
import { renderFile, type Rendered, type Scope } from '../template/render';
import type { Node } from '../yaml/node';
import { refuseReferences } from './references';

export type FileOrText = InlineEntry | ListedFileEntry;

const STARTS_INDENTED = /^(?:(?:[ \t]*(?:#.*)?|---)\r?\n)* +[^\s#]/;

/** A plain file stays a file, which the render reads. A template becomes its output. */
export function entryOfFile(scope: Scope, file: string, item: Node, isListedSecret: boolean): FileOrText {
  const { inputs } = scope;
  const { workspace } = inputs;
  const content = inputs.read(file)!;
  const isTemplate = file.endsWith('.gotmpl');
  if (!isTemplate && (looksEncrypted(content) || !endOfDocument(inputs.text(file)))) {
    // The plan itself finds the files that are encrypted, or secret by their name.
    if (isListedSecret && !workspace.holdsSecrets(file, [])) inputs.secretFiles.add(file);
    if (content.includes('ref+'))
      refuseReferences(
        unlessFaulty(() => workspace.values.read(file)),
        { file },
      );
    return { kind: 'file', path: file, origin: { location: item.location } };
  }

  const isSecret = isListedSecret || workspace.secretNames.has(file.replace(/\.gotmpl$/, ''), []);
  if (isSecret) inputs.secretFiles.add(file);
  const template = isListedSecret && looksEncrypted(content) ? decryptedTemplate(inputs, file) : undefined;
  const { text, locate } = withoutDroppedText(inputs, renderFile(scope, file, template));
  const values = valuesIn({ text: known(text), locate }, file);
  const location = { file, line: 1 };
  refuseReferences(values, location);
  if (isSecret) for (const secret of textsIn(values)) inputs.secretTexts.add(secret);
  return { kind: 'inline', text, origin: { location } };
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

/** SOPS cannot tell from the name that the file is YAML. */
function decryptedTemplate({ workspace: { root } }: Inputs, file: string): string {
  const types = ['--input-type', 'yaml', '--output-type', 'yaml'];
  const result = runProgram('sops', ['--decrypt', ...types, resolve(root, file)], { cwd: root });
  if (result?.succeeded && !looksEncrypted(result.stdout)) return result.stdout.toString();
  throw new Skip(
    `it needs the secrets file ${file}: ${result ? 'sops could not decrypt it' : 'sops is not on PATH'}`,
  );
}

function textsIn(value: Value): string[] {
  if (value instanceof Map || Array.isArray(value)) return [...value.values()].flatMap(textsIn);
  if (typeof value === 'string') return [toText(value)];
  return typeof value === 'number' ? [String(value)] : [];
}
