import {
  DiagnosticError,
  knownNamesNotes,
  remembered,
  type FileSystem,
  type SourceLocation,
} from '@nx-manifests/core';
import { checkFileSize, strayNoBreakSpaces, toBytes } from '@nx-manifests/helm';
import type { Document, LineCounter, Node, YAMLError } from 'yaml';
import { readText } from '../files/read-file';

export const SETTINGS_FILE = 'nx-manifests.yaml';

/** The parser takes some hundred times the text's size in memory. */
const MAX_SETTINGS_MIB = 1;

interface SettingsSource {
  readonly file: string;
  readonly text: string;
  /** What each alias stands for. The library would search the whole document for every one. */
  readonly anchors: ReadonlyMap<unknown, Node | undefined>;
  readonly lines: LineCounter;
  /** The entries of maps that were merged into others. Without it, nested merges take exponential time. */
  readonly merged: Map<unknown, Map<string, SettingsNode>>;
}

function yaml(): typeof import('yaml') {
  return require('yaml') as typeof import('yaml');
}

/** A place in a settings file, read as the type that the caller expects or refused with its position. */
export class SettingsNode {
  private readonly node: unknown;

  private constructor(
    private readonly source: SettingsSource,
    node: unknown,
    private readonly path: string,
    private readonly offset: number,
  ) {
    this.node = yaml().isAlias(node) ? source.anchors.get(node) : node;
  }

  static read(files: FileSystem, file: string): SettingsNode | undefined {
    // YAML counts a lone CR as a line break, but the parser does not.
    const text = readText(files, file)?.replace(/\r\n?/g, '\n');
    if (text === undefined) return undefined;
    checkFileSize(text.length, MAX_SETTINGS_MIB, file);
    const [stray] = text.includes('\u00a0') ? strayNoBreakSpaces(toBytes(text)) : [];
    if (stray) {
      const { message, line, column } = stray;
      throw new DiagnosticError({ code: 'settings', message, location: { file, line, column } });
    }
    const lines = new (yaml().LineCounter)();
    const document = yaml().parseDocument(text, { lineCounter: lines, prettyErrors: false });
    const source = { file, text, lines, anchors: new Map(), merged: new Map() };
    const [fault] = document.errors;
    if (fault) new SettingsNode(source, null, '', fault.pos[0]).fail(describeSyntaxFault(fault));
    return new SettingsNode({ ...source, anchors: anchorsOf(document) }, document.contents, '', 0);
  }

  get location(): SourceLocation {
    const { line, col } = this.source.lines.linePos(this.offset);
    const lineText = this.source.text.split('\n')[line - 1];
    return { file: this.source.file, line, column: col, lineText };
  }

  get isList(): boolean {
    return yaml().isSeq(this.node);
  }

  get isMap(): boolean {
    return yaml().isMap(this.node);
  }

  /** Whether it is a scalar with no quotes and no tag, whose spelling decides its type. */
  get isPlain(): boolean {
    return (
      yaml().isScalar(this.node) && this.node.type === 'PLAIN' && this.node.tag !== 'tag:yaml.org,2002:str'
    );
  }

  get isEmpty(): boolean {
    return this.node == null || (yaml().isScalar(this.node) && this.node.value === null);
  }

  fail(message: string, notes?: string[]): never {
    throw new DiagnosticError({ code: 'settings', message, location: this.location, notes });
  }

  /** As written, so that `1.30` is not the number 1.3. */
  text(): string {
    if (yaml().isMap(this.node) && this.node.flow)
      this.fail(`'${this.path}' must be text`, ['quote text that starts with {']);
    if (this.isEmpty || !yaml().isScalar(this.node)) return this.expected('text');
    return this.node.source ?? String(this.node.value);
  }

  /** Text in which `{app}` and `{env}` may stand. `prefix` matches what else it may start with. */
  pattern(prefix = /^/): string {
    const known = ['{env}', '{app}'];
    const unknown = this.text()
      .replace(prefix, '')
      .match(/\{[^{}]*\}/g)
      ?.find((found) => !known.includes(found));
    if (unknown) this.fail(`unknown placeholder ${unknown}`, knownNamesNotes(unknown, 'placeholders', known));
    return this.text();
  }

  flag(expected = 'true or false'): boolean {
    const word = yaml().isScalar(this.node) ? String(this.node.value).toLowerCase() : '';
    if (['true', 'yes', 'on'].includes(word)) return true;
    return ['false', 'no', 'off'].includes(word) ? false : this.expected(expected);
  }

  items(): SettingsNode[] {
    if (this.isEmpty) return [];
    if (!yaml().isSeq(this.node)) return this.expected('a list');
    return this.node.items.map((item, index) => this.child(item, `${this.path}[${index}]`, item));
  }

  texts(): string[] {
    return this.items().map((item) => item.text());
  }

  entries(): Map<string, SettingsNode> {
    if (this.isEmpty) return new Map();
    if (!yaml().isMap(this.node)) return this.expected('a map');
    const entries = new Map<string, SettingsNode>();
    for (const { key, value } of this.node.items) {
      const name = this.child(key, `a key in ${this.path}`, key).text();
      if (name !== '<<') {
        entries.set(name, this.child(value, this.path ? `${this.path}.${name}` : name, key));
        continue;
      }
      const merged = this.child(value, this.path, key);
      for (const map of merged.isList ? merged.items() : [merged]) {
        for (const [inherited, node] of remembered(this.source.merged, map.node, () => map.entries())) {
          if (!entries.has(inherited)) entries.set(inherited, node);
        }
      }
    }
    return entries;
  }

  /** The map's entries, all of which must have one of the given keys. */
  fields<Key extends string>(keys: readonly Key[]): Partial<Record<Key, SettingsNode>> {
    const entries = this.entries();
    for (const [key, node] of entries) {
      if (!keys.includes(key as Key))
        node.fail(`unknown setting '${key}'`, knownNamesNotes(key, 'settings', keys));
    }
    return Object.fromEntries(entries) as Partial<Record<Key, SettingsNode>>;
  }

  private child(node: unknown, path: string, shownAt: unknown): SettingsNode {
    const offset = (shownAt as Node | null)?.range?.[0] ?? this.offset;
    // An alias inside its own anchor would otherwise be followed without end.
    const holder = this.source.anchors.get(node)?.range;
    const child = new SettingsNode(this.source, node, path, offset);
    const aliasAt = (node as Node | null)?.range?.[0] ?? -1;
    if (holder && aliasAt >= holder[0] && aliasAt < holder[1])
      child.fail('an alias refers to the map that holds it');
    if (yaml().isAlias(node) && !holder)
      child.fail(`unknown anchor '${node.source}'`, ['quote text that starts with *']);
    return child;
  }

  private expected(what: string): never {
    return this.fail(`${this.path ? `'${this.path}'` : 'the file'} must be ${what}`);
  }
}

function anchorsOf(document: Document): SettingsSource['anchors'] {
  const byName = new Map<string, Node>();
  const byAlias = new Map<Node, Node | undefined>();
  yaml().visit(document, {
    Node(_, node) {
      if (yaml().isAlias(node)) byAlias.set(node, byName.get(node.source));
      else if (node.anchor) byName.set(node.anchor, node);
    },
  });
  return byAlias;
}

function describeSyntaxFault(fault: YAMLError): string {
  if (fault.code === 'TAB_AS_INDENT') return 'a tab is used as an indent; YAML needs spaces';
  if (fault.code === 'RESOURCE_EXHAUSTION') return 'maps and lists are nested too deeply';
  if (fault.code === 'MULTIPLE_DOCS') return 'settings must be a single YAML document';
  return `invalid YAML: ${fault.message}`;
}
