import {
  DiagnosticError,
  diagnosticOf,
  unlessFaulty,
  type Diagnostic,
  type FileSystem,
  type Resource,
} from '@nx-manifests/core';
import { summarise, toBytes } from '@nx-manifests/helm';
import { readText } from '@nx-manifests/workspace';
import { resourcesOf } from '../../resources/from-documents';
import {
  documentsIn,
  parseDocument,
  writtenDocuments,
  type WrittenDocument,
} from '../../resources/written-documents';

type OnWarning = (warning: Diagnostic) => void;

const MANIFEST_WORDS = ['apiVersion:', 'kind:', 'metadata:'];
const MANIFEST_STARTS = MANIFEST_WORDS.map((word) => new RegExp(`^${word}`, 'im'));

/** The resources of a file. As in Argo CD, one that does not look like a manifest has none, even if it is broken. */
export function readManifests(
  files: FileSystem,
  file: string,
  onWarning?: OnWarning,
  isForArgoCd = false,
): Resource[] {
  if (file.endsWith('.json')) return readJson(files, file, onWarning, isForArgoCd);
  const documents = documentsIn(files, file).flatMap(splitJsonStream);
  const resources: Resource[] = [];
  try {
    for (const document of documents) resources.push(...resourcesIn(document, file, onWarning));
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

/** For a file that is left out only because of the letter case of its extension. */
export function miscasedWarnings(files: FileSystem, file: string): Diagnostic[] {
  if (!/\bkind"?\s*:/.test(unlessFaulty(() => readText(files, file)) ?? '')) return [];
  const message = 'the file looks like a manifest, but is ignored: its extension must be in lower case';
  return [{ code: 'ignored-manifest', message, location: { file } }];
}

/** Kubernetes' tools also take JSON objects that follow each other without a `---`. */
function splitJsonStream(document: WrittenDocument): WrittenDocument[] {
  const { text, line } = document;
  if (!/^\s*\{\s*"/.test(text)) return [document];
  const parts: WrittenDocument[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|[{}]/g)) {
    if (token === '{' && depth++ === 0) start = index;
    if (token !== '}' || --depth > 0) continue;
    const before = text.slice(0, start).split('\n').length - 1;
    parts.push({ text: `${text.slice(start, index + 1)}\n`, line: line + before });
  }
  const withoutSpace = (texts: readonly WrittenDocument[]): string =>
    texts.map((each) => each.text.replace(/\s/g, '')).join('');
  return parts.length > 1 && withoutSpace(parts) === withoutSpace([document]) ? parts : [document];
}

function resourcesIn(document: WrittenDocument, file: string, onWarning?: OnWarning): Resource[] {
  const warnings: Diagnostic[] = [];
  const data = parseDocument(document, file, (warning) => warnings.push(warning));
  if (data === null) return [];
  if (data instanceof Map && data.get('kind')) {
    for (const warning of summarise(warnings)) onWarning?.(warning);
    return resourcesOf({ ...document, data, path: file });
  }
  throw new DiagnosticError({
    code: 'invalid-resource',
    message: `the document is not a resource: ${data instanceof Map ? "it has no 'kind'" : 'it must be a map'}`,
    location: { file, line: document.line },
  });
}

function readJson(
  files: FileSystem,
  file: string,
  onWarning: OnWarning | undefined,
  isForArgoCd: boolean,
): Resource[] {
  const text = readText(files, file) ?? '';
  const parsed = parseJson(text, file);
  if (parsed === null || (parsed.constructor === Object && !('kind' in parsed))) {
    if (!isForArgoCd) return [];
    onWarning?.({
      code: 'ignored-manifest',
      message: "the file has no 'kind': it is ignored here, but Argo CD fails on it",
      location: { file },
      notes: ["move it, or name it in the source's 'directory.exclude'"],
    });
    return [];
  }
  const [document] = writtenDocuments(toBytes(text.replace(JSON_ESCAPE, asYamlEscape)));
  return resourcesIn(document!, file, onWarning);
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
