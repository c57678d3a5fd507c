import { describeType, suggest } from '@nx-manifests/core';
import { childNode, constantOf, mapNode, sizeOf, type Entry, type MapNode, type Node } from './node';
import { errorAt, type Position } from './position';

/** Maps a key to the EDN keyword that it was written as, such as `adminPort` to `admin-port`. */
export type Keywords = ReadonlyMap<string, string>;

/** A parsed file, with one node for each document. */
export interface ParsedFile {
  readonly nodes: readonly Node[];
  readonly keywords?: Keywords;
}

export interface ParentName {
  readonly name: string;
  readonly at: Position;
}

export interface Definition {
  readonly name: string;
  readonly at: Position;
  readonly value: Node;
}

/** One document of a file, with `$from`, `$def`, `$if`, `$patch` and `$delete` separated from its data. */
export interface Document {
  readonly at: Position;
  readonly parents: readonly ParentName[];
  readonly definitions: readonly Definition[];
  readonly condition?: Node;
  readonly selector?: Node;
  readonly deletion?: Node;
  readonly body: Node;
  /** The number of values in its body. */
  readonly size: number;
  readonly keywords?: Keywords;
}

/** The keys that are allowed only at the top level of a document. */
export const DOCUMENT_WORDS = ['$from', '$def', '$patch', '$delete'];

const NAME_SEGMENT = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*$/u;

export function toDocument(node: Node, keywords: Keywords | undefined): Document {
  const { at } = node;
  const map = topMap(node.kind === 'replace' ? node.value : node);
  const entries = map.entries.filter(({ key }) => typeof key !== 'string' || !DOCUMENT_WORDS.includes(key));
  for (const entry of entries) {
    if (typeof entry.key === 'string' && entry.key.startsWith('$')) {
      const notes = suggest(entry.key, [...DOCUMENT_WORDS, '$if']);
      throw errorAt(
        entry.at,
        'unknown-word',
        `'${entry.key}' is not one of $from, $def, $if, $patch and $delete`,
        notes,
      );
    }
  }
  const body = mapNode(at, entries);
  const deletion = childNode(map, '$delete');
  if (deletion && deletion.kind !== 'expression' && typeof constantOf(deletion) !== 'boolean') {
    throw errorAt(deletion.at, 'invalid-patch', '$delete takes true, false or an expression in ${{ }}');
  }
  if (deletion && constantOf(deletion) === true && entries[0]) {
    throw errorAt(
      entries[0].at,
      'invalid-patch',
      'this has no effect, because $delete leaves the resource out',
    );
  }
  return {
    at,
    parents: parentNames(childNode(map, '$from')),
    definitions: definitions(childNode(map, '$def')),
    condition: map.condition,
    selector: childNode(map, '$patch'),
    deletion,
    body: node.kind === 'replace' ? { ...node, value: body } : body,
    size: sizeOf(body),
    keywords,
  };
}

function topMap(node: Node): MapNode {
  if (node.kind === 'map') return node;
  if (node.kind === 'expression') return mapNode(node.at, [{ at: node.at, value: node }]);
  const found = describeType(node.kind === 'list' ? [] : constantOf(node));
  throw errorAt(node.at, 'invalid-document', `a document must be a map, but this is ${found}`);
}

function parentNames(node: Node | undefined): ParentName[] {
  if (!node || constantOf(node) === null) return [];
  return (node.kind === 'list' ? node.items : [node]).map((item) => {
    const name = item.kind === 'scalar' ? (item.typed ?? item.value) : undefined;
    if (typeof name !== 'string') {
      throw errorAt(item.at, 'invalid-parent', 'parents must be a list of literal names', [
        'to use a parent only sometimes, give the parent an $if',
      ]);
    }
    if (!name.split('/').every((segment) => NAME_SEGMENT.test(segment))) {
      throw errorAt(item.at, 'invalid-parent', `'${name}' cannot be the name of a parent`, [
        "a name is the path of a file inside lib/ without its extension, in letters, digits, '_', '-' and '.'",
      ]);
    }
    return { name, at: item.at };
  });
}

function definitions(node: Node | undefined): Definition[] {
  if (!node || constantOf(node) === null) return [];
  const isLiteral = (entry: MapNode['entries'][number]): entry is Entry & { key: string } =>
    typeof entry.key === 'string';
  if (node.kind !== 'map' || node.condition || !node.entries.every(isLiteral)) {
    throw errorAt(node.at, 'invalid-definition', '$def must be a map from literal names to values');
  }
  return node.entries.map(({ key, at, value }) => ({ name: variableName(key), at, value }));
}

/** `container-port` is `containerPort`. Names such as `nginx.conf` and `LOG_LEVEL` stay as they are. */
export function camelCase(name: string): string {
  if (!/^[a-z][a-zA-Z\d]*(?:[-_][a-zA-Z\d]+)+$/.test(name)) return name;
  return name.replace(/[-_](.)/g, (_match, letter: string) => letter.toUpperCase());
}

/** Expressions cannot use a name with a hyphen, so `image-tags` becomes `imageTags`. `image_tags` is kept. */
export function variableName(name: string): string {
  return name.includes('-') ? camelCase(name) : name;
}
