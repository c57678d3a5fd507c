import { DiagnosticError, type Diagnostic, type FileSystem } from '@nx-manifests/core';
import { parseYaml, toBytes, toText, YamlError, type ByteString, type Value } from '@nx-manifests/helm';
import { readText } from '@nx-manifests/workspace';

/** One document of a YAML file. */
export interface WrittenDocument {
  /** As written, with its comments, and with a final line break. */
  readonly text: ByteString;
  /** The line of the file on which `text` starts. */
  readonly line: number;
}

/** As kubectl has it: the marker stands alone on its line, apart from a comment. */
const SEPARATOR = /(?<=^|\n)---[ \t]*(?:#[^\n]*)?\r?(?:\n|$)/;

/** Splits a file as Kubernetes' own tools do. Helm's way differs: it trims each document. */
export function writtenDocuments(file: ByteString): WrittenDocument[] {
  const lineBreaksIn = (text: string): number => text.split('\n').length - 1;
  let start = 1;
  return file.split(SEPARATOR).flatMap((part) => {
    const blank = /^(?:[ \t\r]*\n)*/.exec(part)![0];
    const line = start + lineBreaksIn(blank);
    start += lineBreaksIn(part) + 1;
    const text = part.slice(blank.length);
    return text === '' ? [] : { text: text.endsWith('\n') ? text : `${text}\n`, line };
  });
}

/** The documents of one of the workspace's files, in any encoding that editors mark. */
export function documentsIn(files: FileSystem, file: string): WrittenDocument[] {
  return writtenDocuments(toBytes(readText(files, file) ?? ''));
}

/** `onWarning` hears of text that has no effect. */
export function parseDocument(
  { text, line }: WrittenDocument,
  file: string,
  onWarning?: (warning: Diagnostic) => void,
): Value {
  const warn = (code: Diagnostic['code'], message: string, within: number): void =>
    onWarning?.({ code, message, location: { file, line: line + within - 1 } });
  const fail = (message: string, within: number, column?: number): never => {
    const location = { file, line: line + within - 1, column };
    throw new DiagnosticError({ code: 'invalid-yaml', message, location });
  };
  // The reader stops at a marker with text after it, so what follows would be lost.
  const marker = /(?<=^|\n)---\s/.exec(text);
  if (marker)
    fail("only a comment may follow '---' on its line", text.slice(0, marker.index).split('\n').length);
  try {
    return parseYaml(text, {
      numbers: 'exact',
      onDuplicateKey: (key, within) =>
        warn(
          'repeated-key',
          `the key '${toText(key)}' is written twice in one map; only the last one counts`,
          within,
        ),
      onIgnoredText: (within) =>
        warn(
          'ignored-text',
          "the document ends before this line, and the rest is ignored; check the indents and the '---'",
          within,
        ),
    });
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    return fail(error.message, error.line, error.column);
  }
}
