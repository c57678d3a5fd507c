import type { Code, Diagnostic } from '@nx-manifests/core';
import { toText, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
import { hasUtf16Mark, sourceBytes } from '../../chart/file';
import { fieldKey, scalarText } from '../../chart/scalar-text';
import { HelmError } from '../../error';
import { locateKey, parseYaml, strayNoBreakSpaces, YamlError, type ParseOptions } from '../../yaml';
import type { RenderedDocument } from './document';
import { excerpt } from './excerpt';
import { compareKinds } from './order';
import { splitDocuments } from './split';
import { ignoredText, noBreakSpaces, repeatedKeys, type Origin } from './warnings';

const HOOK_EVENT = /^((pre|post)-(install|delete|upgrade|rollback)|test)$/;

type Unparsed = Pick<RenderedDocument, 'source' | 'path' | 'text'>;

/** A rendered document that is not a resource, or not even YAML. */
export class DocumentError extends HelmError {
  constructor(
    diagnostic: Diagnostic,
    readonly document: Unparsed,
    /** In the document's text. */
    readonly line: number,
  ) {
    super(diagnostic);
  }
}

/** Takes the warnings about the documents that the caller keeps. */
export interface DocumentWatch {
  isKept(document: RenderedDocument): boolean;
  onWarning(warning: Diagnostic): void;
}

/** The documents of a file such as one in `crds/`, in the order written. */
export function splitManifests(
  text: ByteString,
  source: string,
  path: string,
  watch?: DocumentWatch,
): RenderedDocument[] {
  const isUtf16 = hasUtf16Mark(Buffer.from(text.slice(0, 2), 'latin1'));
  const decoded = isUtf16 ? sourceBytes(Buffer.from(text, 'latin1'), path) : text;
  const file = { path, bytes: () => decoded };
  return splitDocuments(decoded).map((part) =>
    readWatchedDocument({ source, path, text: part }, file, watch),
  );
}

/** Parses one document, and warns of text that has no effect. `file` is the template or CRD file that it came from. */
export function readWatchedDocument(
  unparsed: Unparsed,
  file: Origin,
  watch: DocumentWatch | undefined,
  onCounted?: ParseOptions['onCounted'],
): RenderedDocument {
  const repeated = new Map<ByteString, number>();
  const ignored: number[] = [];
  let endsInBlockScalar = false;
  const data = parse(unparsed, {
    numbers: 'exact',
    onCounted,
    onDuplicateKey: (key, line) => repeated.set(key, line),
    onIgnoredText: (line) => ignored.push(line),
    onOpenBlockScalar: () => (endsInBlockScalar = true),
  });
  const document = checkedDocument(unparsed, data, endsInBlockScalar);
  if (!watch?.isKept(document)) return document;
  const { text } = document;
  for (const line of ignored) watch.onWarning(ignoredText(file, text, line));
  for (const warning of [...repeatedKeys(file, text, repeated), ...noBreakSpaces(file, text)])
    watch.onWarning(warning);
  return document;
}

/** Refuses what Helm refuses in the few fields that it reads. */
function checkedDocument(document: Unparsed, data: Value, endsInBlockScalar: boolean): RenderedDocument {
  const expect = (holds: boolean, shape: string, ...path: ByteString[]): void => {
    if (holds) return;
    const [space] = strayNoBreakSpaces(document.text);
    const subject = path.length > 0 ? `'${toText(path.join('.'))}'` : 'it';
    const line = (path.length > 0 && locateKey(document.text, path)?.line) || 1;
    throw faultIn(
      document,
      'invalid-resource',
      `the rendered document is not a resource: ${subject} must be ${shape}`,
      line,
      space ? [`on line ${space.line}, ${space.message}`] : [],
    );
  };
  const map = (value: Value, ...path: ByteString[]): Dict | undefined => {
    expect(value == null || value instanceof Map, 'a map', ...path);
    return value instanceof Map ? value : undefined;
  };
  const text = (value: Value, ...path: ByteString[]): void =>
    expect(value === null || typeof value !== 'object', 'a string', ...path);

  const root = map(data);
  const metadata = map(field(root, 'metadata'), 'metadata');
  const annotations = map(field(metadata, 'annotations'), 'metadata', 'annotations');
  for (const name of ['apiVersion', 'kind']) text(field(root, name), name);
  text(field(metadata, 'name'), 'metadata', 'name');
  annotations?.forEach((value, key) => text(value, 'metadata', 'annotations', key));
  const hook = annotations?.get('helm.sh/hook');
  const hooks = hook === undefined ? [] : hookEvents(toText(scalarText(hook) ?? ''));
  const kind = scalarText(field(root, 'kind')) ?? '';
  const written = root && endsInBlockScalar ? parseAsWritten(document.text) : undefined;
  return {
    source: document.source,
    path: document.path,
    text: document.text,
    data: written ?? root ?? null,
    kind,
    hooks,
  };
}

/**
 * Helm checks a document without its final line break, but writes it with one. Only a block scalar that
 * ends the document can tell the difference: the line break becomes part of its value.
 */
function parseAsWritten(text: ByteString): Dict | undefined {
  try {
    return parseYaml(`${text}\n`, { numbers: 'exact' }) as Dict;
  } catch (error) {
    // With the line break, a block tagged `!!int` is no longer a number. Helm still prints the document.
    if (error instanceof YamlError) return undefined;
    throw error;
  }
}

function field(map: Dict | null | undefined, name: string): Value {
  return map?.get(fieldKey(map, name));
}

function parse(document: Unparsed, options: ParseOptions): Value {
  try {
    return parseYaml(document.text, options);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw faultIn(
      document,
      'invalid-rendered-yaml',
      `the rendered text is not YAML: ${error.message}`,
      error.line,
    );
  }
}

function faultIn(
  document: Unparsed,
  code: Code,
  message: string,
  line: number,
  causes: string[] = [],
): HelmError {
  const notes = [...causes, 'it rendered as:', ...excerpt(document.text, line)];
  return new DocumentError({ code, message, location: { file: document.path }, notes }, document, line);
}

/** The events that a `helm.sh/hook` annotation names. */
export function hookEvents(annotation: string): string[] {
  return annotation
    .toLowerCase()
    .split(',')
    .map((event) => event.trim().replace(/^test-success$/, 'test'));
}

/** The first hook event that Helm does not know, if any. Helm leaves such a hook out of its output. */
export function unknownHookEvent({ hooks }: RenderedDocument): string | undefined {
  return hooks.find((event) => !HOOK_EVENT.test(event));
}

/** Resources by kind, then hooks by kind. Documents of one kind keep their order. */
export function inInstallOrder(documents: readonly RenderedDocument[]): RenderedDocument[] {
  const groupOf = ({ hooks }: RenderedDocument): number => Math.sign(hooks.length);
  return documents.toSorted((a, b) => groupOf(a) - groupOf(b) || compareKinds(a.kind, b.kind));
}
