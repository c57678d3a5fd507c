import { conditionNode } from '../../expression/text';
import { camelCase, variableName, type ParsedFile } from '../../model/document';
import { keptNullNode, listNode, mapNode, refuseRepeatedKeys, type Entry, type Node } from '../../model/node';
import { errorAt, type Position, type SourceFile } from '../../model/position';
import { ednText, envSourceNode } from './env';
import { checkNesting, parseEdn, unsupported, type Form } from './parse';
import { referenceNode } from './reference';

/** The keys that lead to a form; `#` stands for an index and `*` for a computed key. */
type Path = readonly string[];

const NAMED_LISTS =
  /^(?:(?:init|ephemeral)C|c)ontainers$|^(?:env|ports|volumes|volumeMounts|imagePullSecrets|volumeClaimTemplates)$/;

export function readEdn(file: SourceFile): ParsedFile {
  const reader = new EdnReader();
  const nodes = parseEdn(file).map((form) => reader.read(form, []));
  return { nodes, keywords: reader.keywords() };
}

/** The prefix and the rest of a keyword or symbol such as `ref/name`. */
function splitName(form: Form): [prefix?: string, rest?: string] {
  const match = 'name' in form ? /^(def|ref|env|in|group)\/(.+)$/s.exec(form.name) : undefined;
  return match ? [match[1], match[2]] : [];
}

class EdnReader {
  private readonly anyKeywords = new Map<string, string>();
  /**
   * The keys of named lists, each with its keyword if it was written as one.
   * If the same key also occurs elsewhere in the file, the spelling in the named list is used.
   */
  private readonly entryNames = new Map<string, string | undefined>();
  /** Whether the form being read is inside `^:literal`. */
  private isLiteral = false;

  keywords(): Map<string, string> {
    const keywords = new Map(this.anyKeywords);
    for (const [key, keyword] of this.entryNames) {
      if (keyword === undefined) keywords.delete(key);
      else keywords.set(key, keyword);
    }
    return keywords;
  }

  read(form: Form, path: Path): Node {
    const wasLiteral = this.isLiteral;
    this.isLiteral ||= form.isLiteral === true;
    const isKeptNull = this.isLiteral && form.kind === 'scalar' && form.value === null;
    const value = isKeptNull ? keptNullNode(form.at) : this.unmarked(form, path);
    this.isLiteral = wasLiteral;
    return form.isReplacement ? { kind: 'replace', at: form.at, value } : value;
  }

  private unmarked(form: Form, path: Path): Node {
    const { at } = form;
    if (form.kind === 'scalar') return { kind: 'scalar', at, value: form.value };
    if (form.kind === 'map') return this.map(form.pairs, at, path);
    if (form.kind === 'vector') {
      if (isEnvValue(path)) return { kind: 'scalar', at, value: ednText(form) };
      return listNode(
        at,
        form.items.map((item) => this.read(item, [...path, '#'])),
      );
    }
    if (this.isLiteral) return { kind: 'scalar', at, value: form.name };
    const [prefix, rest = ''] = splitName(form);
    if (prefix === 'ref') return referenceNode(rest, at);
    if (prefix === 'env') throw unsupported(at, 'reading the process environment with env/');
    const isEdnText = isEnvValue(path) && !form.name.includes('/');
    return (
      envSourceNode(form.name, at) ?? { kind: 'scalar', at, value: isEdnText ? ednText(form) : form.name }
    );
  }

  private map(pairs: readonly (readonly [Form, Form])[], at: Position, path: Path): Node {
    const entries: Entry[] = [];
    const definitions: Entry[] = [];
    const nested: Entry[] = [];
    for (const [key, value] of pairs) {
      const [prefix, rest = ''] = this.isLiteral ? [] : splitName(key);
      if (prefix === 'group' || (prefix === 'def' && rest === 'from' && path.length > 0)) {
        throw unsupported(
          key.at,
          'a manifest file that groups documents',
          'write each document as a top-level map',
        );
      }
      if (prefix === 'def' && path.length > 0) throw unsupported(key.at, 'def/ below the top of a document');
      if (prefix === 'def' && rest === 'from') entries.push(this.entry(key.at, '$from', value, path));
      else if (prefix === 'def') definitions.push(this.entry(key.at, variableName(rest), value, ['$def']));
      else if (prefix === 'in') nested.push(this.nestedEntry(key.at, rest.split('.'), value, path));
      else entries.push(this.entry(key.at, this.key(key, path), value, path));
    }
    refuseRepeatedKeys(definitions);
    if (definitions.length > 0) entries.push({ at, key: '$def', value: mapNode(at, definitions) });
    refuseRepeatedKeys(entries);
    const condition = entries.find(({ key }) => key === '$if' && (!this.isLiteral || path.length === 0));
    const fields = entries.filter((entry) => entry !== condition);
    return mapNode(
      at,
      nested.length > 0 ? withNestedEntries(fields, nested) : fields,
      condition && conditionNode(condition.value),
    );
  }

  private entry(at: Position, key: Entry['key'], value: Form, path: Path): Entry {
    return { at, key, value: this.read(value, [...path, typeof key === 'string' ? key : '*']) };
  }

  /** `:in/a.b 1` is `:a {:b 1}`. */
  private nestedEntry(at: Position, [name = '', ...rest]: string[], value: Form, path: Path): Entry {
    if (name === '') throw errorAt(at, 'invalid-key', 'a path after in/ has an empty part');
    checkNesting(path.length, at);
    const key = this.literalKey(camelCase(name), name, path);
    if (rest.length === 0) return this.entry(at, key, value, path);
    return { at, key, value: mapNode(at, [this.nestedEntry(at, rest, value, [...path, key])]) };
  }

  private key(form: Form, path: Path): Entry['key'] {
    const [prefix] = this.isLiteral ? [] : splitName(form);
    if (prefix === undefined && 'name' in form) {
      const keyword = form.kind === 'keyword' ? form.name : undefined;
      return this.literalKey(keyword === undefined ? form.name : camelCase(keyword), keyword, path);
    }
    const node = this.read(form, []);
    if (node.kind === 'expression') return node;
    if (node.kind === 'scalar' && node.value !== null)
      return this.literalKey(String(node.value), undefined, path);
    throw errorAt(form.at, 'invalid-key', 'a key must be a keyword, a symbol, a string or a number');
  }

  private literalKey(key: string, keyword: string | undefined, path: Path): string {
    if (keyword !== undefined) this.anyKeywords.set(key, keyword);
    if (NAMED_LISTS.test(path.at(-1) ?? '') || isEnvValue(path)) this.entryNames.set(key, keyword);
    return key;
  }
}

/** Whether a path leads into a container's `:env` map, and not into a plain Kubernetes entry. */
function isEnvValue(path: Path): boolean {
  const index = path.findIndex((key, depth) => key === 'env' && /containers$/i.test(path[depth - 2] ?? ''));
  const inside = index < 0 ? [] : path.slice(index + 1);
  return inside.length > 0 && inside[0] !== '#' && !inside.includes('valueFrom');
}

/**
 * Adds `in/` entries to a map. Entries with a common prefix, such as `:in/a.b` and `:in/a.c`, are combined.
 */
function withNestedEntries(entries: readonly Entry[], added: readonly Entry[]): Entry[] {
  const byKey = new Map<Entry['key'], { first: Entry; inner: Entry[] }>();
  for (const entry of [...entries, ...added]) {
    const twin = byKey.get(entry.key);
    if (!twin) byKey.set(entry.key, { first: entry, inner: [] });
    else if (twin.first.value.kind === 'map' && entry.value.kind === 'map') {
      for (const inner of entry.value.entries) twin.inner.push(inner as Entry);
    } else {
      throw errorAt(entry.at, 'repeated-key', `the key '${String(entry.key)}' is written twice in one map`);
    }
  }
  return [...byKey.values()].map(({ first, inner }) => {
    const { value } = first;
    if (value.kind !== 'map' || inner.length === 0) return first;
    return {
      ...first,
      value: mapNode(value.at, withNestedEntries(value.entries as Entry[], inner), value.condition),
    };
  });
}
