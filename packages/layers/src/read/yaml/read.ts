import { suggest } from '@nx-manifests/core';
import type { Alias, Pair, ParsedNode, Scalar, YAMLMap } from 'yaml';
import { conditionNode, QUOTING_NOTE, textNode } from '../../expression/text';
import { CHARACTERS_PER_VALUE, MAX_ALIASED_VALUES, MAX_NESTING } from '../../limits';
import { DOCUMENT_WORDS, type ParsedFile } from '../../model/document';
import {
  constantOf,
  keptNullNode,
  listNode,
  mapNode,
  refuseRepeatedKeys,
  type Entry,
  type Node,
  type Splice,
} from '../../model/node';
import { errorAt, type Position, type SourceFile } from '../../model/position';
import { nestingError, noBreakSpaceError, parseYaml, yaml } from './parse';
import { resolvePlainScalar } from './scalar';
import { checkTokenCount } from './size';

type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;

const OWN_TAGS = ['!replace', '!literal'];

export function readYaml(file: SourceFile): ParsedFile {
  const reader = new YamlReader(file);
  checkTokenCount(file);
  const nodes = parseYaml(file).flatMap(({ contents }) => (contents ? [reader.read(contents, 0)] : []));
  return { nodes: nodes.filter((node) => node.kind !== 'scalar' || node.value !== null) };
}

class YamlReader {
  /** Each anchor's size and depth are stored, so that limits can be checked without expanding its aliases. */
  private readonly anchors = new Map<string, { node: Node; size: number; height: number }>();
  private written = 0;
  private aliased = 0;
  private deepest = 0;
  /** Whether the node being read is inside `!literal`. */
  private isLiteral = false;

  constructor(private readonly file: SourceFile) {}

  read(source: ParsedNode, depth: number): Node {
    if (yaml().isAlias(source)) return this.alias(source, depth);
    const [sizeBefore, deepestBefore] = [this.written++ + this.aliased, this.deepest];
    this.deepest = 0;
    this.reach(depth, source);
    const wasLiteral = this.isLiteral;
    this.isLiteral ||= source.tag === '!literal';
    const value = this.untagged(source, depth);
    this.isLiteral = wasLiteral;
    const node: Node = source.tag === '!replace' ? { kind: 'replace', at: value.at, value } : value;
    if (source.anchor) {
      const size = this.written + this.aliased - sizeBefore;
      this.anchors.set(source.anchor, { node, size, height: this.deepest - depth });
    }
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private at(source: ParsedNode): Position {
    return { file: this.file, offset: source.range[0] };
  }

  private reach(depth: number, source: ParsedNode): void {
    if (depth > MAX_NESTING) throw nestingError(this.file, source.range[0]);
    this.deepest = Math.max(this.deepest, depth);
  }

  private alias(source: Alias.Parsed, depth: number): Node {
    const anchor = this.anchors.get(source.source);
    if (!anchor) {
      throw errorAt(
        this.at(source),
        'yaml-syntax',
        'invalid YAML: this alias has no anchor that ends before it',
        ["put text that starts with '*' in quotes"],
      );
    }
    this.reach(depth + anchor.height, source);
    if ((this.aliased += anchor.size) > MAX_ALIASED_VALUES) {
      throw errorAt(this.at(source), 'limit', `aliases stand for more than ${MAX_ALIASED_VALUES} values`);
    }
    return anchor.node;
  }

  private untagged(source: Exclude<ParsedNode, Alias>, depth: number): Node {
    const { tag } = source;
    if (tag && !OWN_TAGS.includes(tag) && !STANDARD_TAG.test(tag)) {
      throw errorAt(
        this.at(source),
        'unknown-tag',
        'unknown YAML tag; layers have only !replace and !literal',
        [...suggest(tag, OWN_TAGS), "put text or a condition that starts with '!' in quotes"],
      );
    }
    if (yaml().isScalar(source)) return this.scalar(source);
    if (yaml().isMap(source)) return this.map(source, depth);
    const items = source.items.map((item) => this.read(item, depth + 1));
    return listNode(this.at(source), items);
  }

  private scalar(source: Scalar.Parsed): Node {
    const at = this.at(source);
    this.written += Math.floor(source.source.length / CHARACTERS_PER_VALUE);
    if (source.type === 'PLAIN' && /^-?\u00a0|^\S+:\u00a0/.test(source.source)) throw noBreakSpaceError(at);
    const type = source.tag && STANDARD_TAG.exec(source.tag)?.[1];
    const isText = type ? type === 'str' : source.type !== 'PLAIN';
    const value = isText ? source.source : resolvePlainScalar(source.source);
    if (typeof value === 'string')
      return this.isLiteral ? { kind: 'scalar', at, value } : textNode(value, at);
    if (typeof value === 'number' && !Number.isFinite(value)) {
      throw errorAt(
        at,
        'invalid-number',
        'Kubernetes has no infinite or undefined numbers; put text in quotes',
      );
    }
    return { kind: 'scalar', at, value, typed: source.source };
  }

  private map(source: YAMLMap.Parsed, depth: number): Node {
    const written: Entry[] = [];
    const entries: (Entry | Splice)[] = [];
    let condition: Node | undefined;
    for (const pair of source.items) {
      const entry = this.entry(pair, depth);
      if (entry.key === '<<' && (pair.key as Scalar).type === 'PLAIN') {
        const maps = entry.value.kind === 'list' ? entry.value.items : [entry.value];
        for (const merged of maps.flatMap(mergedEntries)) entries.push(merged);
        condition ??= maps.find((map) => map.kind === 'map')?.condition;
        continue;
      }
      written.push(entry);
      if (entry.key === '$if' && (!this.isLiteral || depth === 0)) condition = conditionNode(entry.value);
      else entries.push(entry);
    }
    refuseRepeatedKeys(written);
    return mapNode(this.at(source), withoutShadowed(entries, written), condition);
  }

  private entry(pair: ParsedPair, depth: number): Entry {
    const at = this.at(pair.key);
    const name = this.read(pair.key, depth + 1);
    if (name.kind !== 'scalar' && name.kind !== 'expression') {
      throw errorAt(at, 'invalid-key', 'a key must be text, not a map or a list', [
        'an expression starts with ${{, not {{',
        QUOTING_NOTE,
      ]);
    }
    if (yaml().isScalar(pair.key) && pair.key.type === 'PLAIN' && pair.key.source.endsWith('\u00a0'))
      throw noBreakSpaceError(at);
    // Keys are text as typed, so `on` and `y` do not turn into `true`.
    const key = name.kind === 'scalar' ? (name.typed ?? String(name.value)) : name;
    const value: Node = pair.value
      ? this.read(pair.value, depth + 1)
      : { kind: 'scalar', at, value: null, typed: '' };
    // With any other value, `$delete` may be a key of a custom resource's own.
    const isWord =
      key === '$delete'
        ? constantOf(value) === true
        : typeof key === 'string' && DOCUMENT_WORDS.includes(key);
    if (depth > 0 && !this.isLiteral && isWord && typeof key === 'string') {
      throw errorAt(at, 'misplaced-word', `${key} may stand only at the top of a document`, [
        ...(key === '$delete' ? ['to delete a key or a named entry, set it to null'] : []),
        `for a key of that name, write \${{ '${key}' }}`,
      ]);
    }
    const isNull = value.kind === 'scalar' && value.value === null;
    const keepsNull = isNull && (this.isLiteral || pair.value?.tag === '!literal');
    return { at, key, value: keepsNull ? keptNullNode(value.at) : value };
  }
}

function mergedEntries(source: Node): readonly (Entry | Splice)[] {
  if (source.kind === 'map') return source.entries;
  if (source.kind === 'expression') return [{ at: source.at, value: source }];
  throw errorAt(source.at, 'invalid-splice', "'<<' takes a map, an expression, or a list of those");
}

/** With `<<`, the map's own keys override merged ones. Among merged keys, the first wins. */
function withoutShadowed(entries: (Entry | Splice)[], written: Entry[]): (Entry | Splice)[] {
  const winners = new Map<unknown, Entry | Splice>(written.map((entry) => [entry.key, entry]));
  const seen = new Set<string>();
  return entries.flatMap((entry) => {
    if (typeof entry.key !== 'string') return [entry];
    if (seen.has(entry.key)) return [];
    seen.add(entry.key);
    return [winners.get(entry.key) ?? entry];
  });
}
