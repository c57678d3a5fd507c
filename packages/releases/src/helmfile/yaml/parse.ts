import { DiagnosticError, remembered, type SourceLocation } from '@nx-manifests/core';
import type * as Yaml from 'yaml';
import { known } from '../context/unknown';
import { Node, type Content } from './node';

/** Where a line of the parsed text, counted from 1, was written. */
export type LineLocator = (line: number) => SourceLocation;

const NULL = /^(|~|null|Null|NULL)$/;
const TYPED_TAG = /:(int|float|bool|null|timestamp)$/;
/** Nested aliases can make a short text stand for more values than memory holds. */
const MAX_VALUES = 1_000_000;

/** The documents of a text. Helm's own reader cannot serve: it drops the spelling of scalars, and merges otherwise. */
export function parseNodes(text: string, locate: LineLocator): Node[] {
  const yaml = require('yaml') as typeof Yaml;
  const lineCounter = new yaml.LineCounter();
  const at = (offset = 0): SourceLocation => locate(lineCounter.linePos(offset).line || 1);
  const fail = (message: string, offset?: number, notes?: string[]): never => {
    // A placeholder may stand where YAML's own structure was meant to.
    const { line } = lineCounter.linePos(offset ?? 0);
    known(
      text
        .split('\n')
        .slice(Math.max(line - 2, 0), line + 1)
        .join(),
    );
    throw new DiagnosticError({ code: 'invalid-declaration', message, location: at(offset), notes });
  };
  const anchors = new Map<string, Content>();
  const sizes = new Map<Content, number>();

  function nodeOf(written: unknown, label: string, offset?: number, hasPlainKey?: boolean): Node {
    return new Node(contentOf(written, label), label, () => at(offset), hasPlainKey);
  }

  function contentOf(written: unknown, label: string): Content {
    if (yaml.isAlias(written)) {
      if (!anchors.has(written.source))
        fail(`there is no anchor '${written.source}' above`, written.range?.[0]);
      return anchors.get(written.source);
    }
    if (!yaml.isNode(written)) return undefined;
    let content: Content;
    if (yaml.isMap(written)) content = mapOf(written);
    else if (yaml.isSeq(written))
      content = written.items.map((item, index) =>
        nodeOf(item, `${label}[${index}]`, (item as Yaml.Node).range?.[0]),
      );
    else content = scalarOf(written as Yaml.Scalar);
    if (sizeOf(content) > MAX_VALUES) fail('the aliases here stand for too many values', written.range?.[0]);
    if (written.anchor) anchors.set(written.anchor, content);
    return content;
  }

  /** A key that is written out wins over one from `<<`, wherever it stands. */
  function mapOf({ items, range }: Yaml.YAMLMap): Content {
    const own = new Map<string, Node>();
    for (const { key, value } of items) {
      const offset = (key as Yaml.Node | null)?.range?.[0] ?? range?.[0];
      const name = contentOf(key, '') ?? { text: 'null', isPlain: false };
      if (!('text' in name))
        return fail('a key cannot be a map or a list', offset, [
          "quote a value that starts with '{{'; only a file named *.gotmpl is a template",
        ]);
      if (own.has(name.text)) fail(`the key '${name.text}' is written twice`, offset);
      own.set(name.text, nodeOf(value, name.text, offset, name.isPlain));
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

  const options = { schema: 'failsafe', lineCounter, uniqueKeys: false, prettyErrors: false } as const;
  return [...yaml.parseAllDocuments(text, options)].map(({ errors: [error], contents }) => {
    // The library's own message may quote a value.
    if (error) fail(`this is not valid YAML: ${error.code.toLowerCase().replaceAll('_', ' ')}`, error.pos[0]);
    return nodeOf(contents, 'the document', contents?.range[0]);
  });
}

function scalarOf({ source = '', type, tag }: Yaml.Scalar): Content {
  const isPlain = tag ? TYPED_TAG.test(tag) : type === 'PLAIN';
  if (tag?.endsWith(':binary')) return { text: Buffer.from(source, 'base64').toString(), isPlain };
  return isPlain && NULL.test(source) ? undefined : { text: source, isPlain };
}

/** The first document, which may be empty. */
export function parseNode(text: string, locate: LineLocator): Node {
  return parseNodes(text, locate)[0] ?? new Node(undefined, 'the document', () => locate(1));
}
