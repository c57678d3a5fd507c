import { DiagnosticError, remembered, type SourceLocation } from '@nx-manifests/core';
import {
  parseYaml,
  parseYamlDocuments,
  toBytes,
  toText,
  WrittenScalar,
  YamlError,
  type Value,
  type WrittenEntry,
} from '@nx-manifests/helm';
import { known } from '../context/unknown';
import { Node, type Content } from './node';

/** Where a line of the parsed text, counted from 1, was written. */
export type LineLocator = (line: number) => SourceLocation;

const NULL = /^(|~|null|Null|NULL)$/;
const TYPED_TAG = /:(int|float|bool|null|timestamp)$/;
/** Nested aliases can make a short text stand for more values than memory holds. */
const MAX_VALUES = 1_000_000;

/** The documents of a text. Helmfile has Helm's syntax, but resolves scalars and merges maps otherwise. */
export function parseNodes(text: string, locate: LineLocator): Node[] {
  return nodesOf(text, locate, () => parseYamlDocuments(toBytes(text), { asWritten: true }));
}

/** The first document, which may be empty. `onIgnoredText` hears of the line where it ends early. */
export function parseNode(text: string, locate: LineLocator, onIgnoredText?: (line: number) => void): Node {
  return nodesOf(text, locate, () => [parseYaml(toBytes(text), { asWritten: true, onIgnoredText })])[0]!;
}

function nodesOf(text: string, locate: LineLocator, parse: () => Value[]): Node[] {
  function fail(message: string, line: number, notes?: string[]): never {
    // A placeholder may stand where YAML's own structure was meant to.
    known(
      text
        .split('\n')
        .slice(Math.max(line - 2, 0), line + 1)
        .join(),
    );
    throw new DiagnosticError({ code: 'invalid-declaration', message, location: locate(line), notes });
  }
  // An alias shares the entries of its anchor.
  const nodes = new Map<WrittenEntry, Node>();
  const sizes = new Map<Content, number>();

  function nodeOf(entry: WrittenEntry, label: string, hasPlainKey?: boolean): Node {
    return remembered(nodes, entry, () => {
      const content = contentOf(entry.value, label);
      if (sizeOf(content) > MAX_VALUES) fail('the aliases here stand for too many values', entry.line);
      return new Node(content, label, () => locate(entry.line), hasPlainKey);
    });
  }

  function contentOf(written: Value, label: string): Content {
    if (written instanceof Map) return mapOf([...written.values()] as WrittenEntry[]);
    if (Array.isArray(written))
      return (written as WrittenEntry[]).map((entry, index) => nodeOf(entry, `${label}[${index}]`));
    return written instanceof WrittenScalar ? scalarOf(written) : undefined;
  }

  /** A key that is written out wins over one from `<<`, wherever it stands. */
  function mapOf(entries: readonly WrittenEntry[]): Content {
    const own = new Map<string, Node>();
    for (const entry of entries) {
      const name = contentOf(entry.key, '') ?? { text: 'null', isPlain: false };
      if (!('text' in name))
        return fail('a key cannot be a map or a list', entry.line, [
          "quote a value that starts with '{{'; only a file named *.gotmpl is a template",
        ]);
      if (own.has(name.text)) fail(`the key '${name.text}' is written twice`, entry.line);
      own.set(name.text, nodeOf(entry, name.text, name.isPlain));
    }
    const merge = own.get('<<');
    if (!merge) return own;
    own.delete('<<');
    const sources = merge.isList ? merge.items().toReversed() : [merge];
    return new Map([...sources.flatMap((source) => [...source.entries()]), ...own]);
  }

  function sizeOf(content: Content): number {
    if (!content || 'text' in content) return 1;
    return remembered(sizes, content, () =>
      [...content.values()].reduce((sum, inner) => sum + sizeOf(inner.content), 1),
    );
  }

  try {
    return parse().map(
      (document) =>
        new Node(contentOf(document, 'the document'), 'the document', () => locate(firstLineOf(document))),
    );
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    const isTemplate = text.split('\n')[error.line - 1]?.includes('{{');
    const notes = isTemplate ? ['only a file named *.gotmpl is a template'] : undefined;
    return fail(`this is not valid YAML: ${error.message}`, error.line, notes);
  }
}

function firstLineOf(document: Value): number {
  const [first] = document instanceof Map || Array.isArray(document) ? document.values() : [];
  return (first as WrittenEntry | undefined)?.line ?? 1;
}

function scalarOf(written: WrittenScalar): Content {
  const { tag = '!' } = written;
  const text = toText(written.text);
  const isPlain = tag === '!' ? written.isPlain : TYPED_TAG.test(tag);
  if (tag.endsWith(':binary')) return { text: Buffer.from(text, 'base64').toString(), isPlain };
  return isPlain && NULL.test(text) ? undefined : { text, isPlain };
}
