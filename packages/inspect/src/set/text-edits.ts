import type { Data } from '@nx-manifests/core';
import type { Document, Pair, ParsedNode, YAMLMap } from 'yaml';
import { formatPath, indexIn, type Step } from '../compare/field-path';
import type { Scalar } from '../compare/tree';
import { scalarYaml, type Quote } from './scalar-text';

// The `yaml` library finds the places. It would also print a changed document, but not with every other byte as it was.

type Entry = Pair<ParsedNode, ParsedNode | null>;
type MapNode = YAMLMap.Parsed<ParsedNode, ParsedNode | null>;

/** Replaces the text from `start` to `end`. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The edits that may set a value, best first; or why there can be none, and at which offset. */
export type Proposal =
  { readonly edits: readonly TextEdit[] } | { readonly obstacle: string; readonly offset: number };

function yaml(): typeof import('yaml') {
  return require('yaml') as typeof import('yaml');
}

/** Proposes how to write one value into a values file's text. The caller checks what each edit does. */
export class EditProposer {
  private readonly lineBreak: string;
  private readonly indentStep: number;

  constructor(
    private readonly text: string,
    private readonly path: readonly Step[],
    private readonly value: Scalar,
  ) {
    this.lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    this.indentStep = /^[^\s#-].*:[ \t]*(?:#.*)?[\r\n]+( +)[^\s#-]/m.exec(text)?.[1]?.length ?? 2;
  }

  propose(): Proposal {
    // The parser does not take a lone CR for a line break. The offsets stay the same.
    const documents: Document.Parsed[] = yaml().parseAllDocuments(this.text.replace(/\r(?!\n)/g, '\n'), {
      uniqueKeys: false,
      schema: 'failsafe',
    });
    // A file's documents are merged, so the last one that has the first key decides.
    const maps = documents.flatMap(({ contents }) => (yaml().isMap(contents) ? [contents as MapNode] : []));
    const map = maps.findLast((each) => entryOf(each, this.path[0]!)) ?? maps.at(-1);
    if (map) return this.within(map, 0);
    const root = documents.at(-1)?.contents;
    if (root && root.range[1] > root.range[0]) return this.inPlaceOf(root, 0, false);
    return this.adding(0, 0, () => [this.linesAfter(this.text.length, 0, 0)]);
  }

  /** `node` is what the first `depth` steps of the path lead to. */
  private descend(node: ParsedNode, depth: number, isInFlow: boolean, key?: ParsedNode): Proposal {
    const { isAlias, isCollection, isMap } = yaml();
    const isLast = depth === this.path.length;
    if (isCollection(node)) {
      if (isLast)
        return this.obstacle(
          node.range[0],
          depth,
          `holds a ${isMap(node) ? 'map' : 'list'}: set its entries one by one`,
        );
      if (isMap(node)) return this.within(node as MapNode, depth);
      const items = node.items as ParsedNode[];
      const item = items[indexIn(items.map(identifyingData), this.path[depth]!)];
      return item
        ? this.descend(item, depth + 1, !!node.flow)
        : this.obstacle(node.range[0], depth, 'has no such item');
    }
    if (isAlias(node) && !isLast)
      return this.obstacle(node.range[0], depth, 'is an alias, so a change would reach other values too');
    return this.inPlaceOf(node, depth, isInFlow, key);
  }

  private within(map: MapNode, depth: number): Proposal {
    const entry = entryOf(map, this.path[depth]!);
    if (entry?.value) return this.descend(entry.value, depth + 1, !!map.flow, entry.key);
    const [first, last] = [map.items[0], map.items.at(-1)];
    return this.adding(map.range[0], depth, () => {
      if (map.flow || !first || !last) {
        const at = last ? endOf(last.value ?? last.key) : map.range[0] + 1;
        const quote = first && this.quoteOf(first.key);
        return [{ start: at, end: at, text: `${last ? ', ' : ''}${this.flowEntry(depth, quote)}` }];
      }
      const indent = this.columnOf(first.key.range[0]);
      const above = first.key.range[0];
      // A last value that is a block of text may change when a line follows it. The top of the map is then the place.
      const onTop =
        this.blockLines(depth, indent).join(this.lineBreak).trimStart() + this.lineBreak + ' '.repeat(indent);
      return [this.linesAfter(endOf(map), depth, indent), { start: above, end: above, text: onTop }];
    });
  }

  /** For a scalar or an alias. */
  private inPlaceOf(node: ParsedNode, depth: number, isInFlow: boolean, key?: ParsedNode): Proposal {
    const [start, end] = node.range;
    const old = this.text.slice(start, end);
    // Where nothing is written, the new value needs a space on either side.
    const padded = (text: string): TextEdit => ({
      start,
      end,
      text:
        old !== ''
          ? text
          : (/\s/.test(this.text[start - 1] ?? '') ? '' : ' ') + text + (this.text[start] === '#' ? ' ' : ''),
    });
    if (depth === this.path.length) {
      const [, comment = '', lineEnds = ''] = /^[|>][\d+-]*([^\r\n]*)[^]*?([\r\n]*)$/.exec(old) ?? [];
      return { edits: [padded(scalarYaml(this.value, this.quoteOf(node)) + comment + lineEnds)] };
    }
    if (!/^(|~|null|Null|NULL)$/.test(old)) return this.obstacle(start, depth, 'is not a map');
    return this.adding(start, depth, () =>
      old === '' && key && !isInFlow
        ? [this.linesAfter(key.range[1], depth, this.columnOf(key.range[0]) + this.indentStep)]
        : [padded(`{${this.flowEntry(depth)}}`)],
    );
  }

  private adding(offset: number, depth: number, edits: () => TextEdit[]): Proposal {
    const list = this.path.findIndex((step, index) => index >= depth && namesItem(step));
    return list < 0 ? { edits: edits() } : this.obstacle(offset, list, LIST_OBSTACLE);
  }

  /** New lines below the one that `offset` ends. */
  private linesAfter(offset: number, depth: number, indent: number): TextEdit {
    const lines = this.blockLines(depth, indent).join(this.lineBreak);
    const startsLine = offset === 0 || /[\r\n]/.test(this.text[offset - 1]!);
    const at = startsLine ? offset : offset + /[^\r\n]*/.exec(this.text.slice(offset))![0].length;
    return { start: at, end: at, text: startsLine ? lines + this.lineBreak : this.lineBreak + lines };
  }

  private blockLines(depth: number, indent: number): string[] {
    return this.path.slice(depth).map((step, level, steps) => {
      const line = `${' '.repeat(indent + level * this.indentStep)}${scalarYaml(String(step))}:`;
      return level === steps.length - 1 ? `${line} ${scalarYaml(this.value)}` : line;
    });
  }

  private flowEntry(depth: number, quote?: Quote): string {
    const value =
      depth === this.path.length - 1
        ? scalarYaml(this.value, quote)
        : `{${this.flowEntry(depth + 1, quote)}}`;
    return `${scalarYaml(String(this.path[depth]), quote)}: ${value}`;
  }

  private quoteOf({ range: [start, end] }: ParsedNode): Quote {
    const first = this.text.slice(start, end)[0];
    return first === '"' || first === "'" ? first : '';
  }

  private columnOf(offset: number): number {
    return offset - Math.max(this.text.lastIndexOf('\n', offset), this.text.lastIndexOf('\r', offset)) - 1;
  }

  private obstacle(offset: number, depth: number, complaint: string): Proposal {
    return {
      offset,
      obstacle: `${depth > 0 ? `'${formatPath(this.path.slice(0, depth))}'` : 'the file'} ${complaint}`,
    };
  }
}

export const LIST_OBSTACLE =
  'is a list that this file does not have. A list replaces the default as a whole, so copy it here first';

/** An index, or `field=value` as in `ports[port=80]`. */
function namesItem(step: Step): boolean {
  return typeof step === 'number' || /^\w+=/.test(step);
}

/** Of a repeated key, the last one counts. */
function entryOf(map: MapNode, step: Step): Entry | undefined {
  return map.items.findLast(({ key }) => yaml().isScalar(key) && key.value === String(step));
}

/** The scalar fields of a list's item, by which a path may name it. */
function identifyingData(item: ParsedNode): Data {
  const { isMap, isScalar } = yaml();
  const entries = isMap(item) ? (item.items as Entry[]) : [];
  return new Map(
    entries.flatMap(({ key, value }) =>
      isScalar(key) && isScalar(value) ? [[String(key.value), String(value.value)]] : [],
    ),
  );
}

/** Where a node's last value ends. A block's own range may reach over the comments that follow it. */
function endOf(node: ParsedNode): number {
  if (!yaml().isCollection(node) || node.flow) return node.range[1];
  const last = node.items.at(-1) as ParsedNode | Entry;
  return endOf(yaml().isPair(last) ? (last.value ?? last.key) : last);
}
