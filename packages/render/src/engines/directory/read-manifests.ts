import {
  DiagnosticError,
  diagnosticOf,
  type Diagnostic,
  type FileSystem,
  type Resource,
} from '@nx-manifests/core';
import { toBytes } from '@nx-manifests/helm';
import { readText } from '@nx-manifests/workspace';
import { resourcesOf } from '../../resources/from-documents';
import {
  documentsIn,
  parseDocument,
  writtenDocuments,
  type WrittenDocument,
} from '../../resources/written-documents';

const MANIFEST_WORDS = ['apiVersion:', 'kind:', 'metadata:'];
const MANIFEST_STARTS = MANIFEST_WORDS.map((word) => new RegExp(`^${word}`, 'im'));

/** The resources of a file. As in Argo CD, one that does not look like a manifest has none, even if it is broken. */
export function readManifests(
  files: FileSystem,
  file: string,
  onWarning?: (warning: Diagnostic) => void,
): Resource[] {
  if (file.endsWith('.json')) return readJson(files, file);
  const documents = documentsIn(files, file);
  const resources: Resource[] = [];
  try {
    for (const document of documents) resources.push(...resourcesIn(document, file));
  } catch (error) {
    const { message, location } = diagnosticOf(error);
    const isManifest = MANIFEST_WORDS.every((word) => documents.some(({ text }) => text.includes(word)));
    if (resources.length > 0 || isManifest) throw error;
    const starts = MANIFEST_STARTS.filter((start) => documents.some(({ text }) => start.test(text)));
    if (starts.length > 1) {
      onWarning?.({
        code: 'ignored-manifest',
        message: `the file looks like a manifest, but is ignored: ${message}`,
        location: location ?? { file },
        notes: ["a manifest has 'apiVersion', 'kind' and 'metadata'"],
      });
    }
  }
  return resources;
}

function resourcesIn(document: WrittenDocument, file: string): Resource[] {
  const data = parseDocument(document, file);
  if (data === null) return [];
  if (data instanceof Map && data.get('kind')) return resourcesOf({ ...document, data, path: file });
  throw new DiagnosticError({
    code: 'invalid-resource',
    message: `the document is not a resource: ${data instanceof Map ? "it has no 'kind'" : 'it must be a map'}`,
    location: { file, line: document.line },
  });
}

function readJson(files: FileSystem, file: string): Resource[] {
  const text = readText(files, file) ?? '';
  const parsed = parseJson(text, file);
  if (parsed?.constructor === Object && !('kind' in parsed)) return [];
  const [document] = writtenDocuments(toBytes(text.replace(JSON_ESCAPE, asYamlEscape)));
  return resourcesIn(document!, file);
}

/** Output is read as YAML, which lacks JSON's `\/` and its pairs of surrogates. */
const JSON_ESCAPE = /\\ud[89ab]..\\ud[c-f]..|\\./gi;

function asYamlEscape(escape: string): string {
  return escape.length > 2 || escape === '\\/' ? (JSON.parse(`"${escape}"`) as string) : escape;
}

function parseJson(text: string, file: string): object | null {
  try {
    return JSON.parse(text) as object | null;
  } catch (error) {
    // The parser's own message quotes the text, which may be secret.
    const position = Number(/at position (\d+)/.exec(String(error))?.[1] ?? 0);
    throw new DiagnosticError({
      code: 'invalid-resource',
      message: 'the file must hold one JSON object',
      location: { file, line: text.slice(0, position).split('\n').length },
    });
  }
}
