import { DiagnosticError, type SourceLocation } from '@nx-manifests/core';
import { toBytes, type Dict, type Value } from '@nx-manifests/helm';
import { known } from '../context/unknown';
import { resolveKey, resolveScalar } from './scalar';

export interface Scalar {
  readonly text: string;
  /** Without quotes, it may mean another type than text. */
  readonly isPlain: boolean;
}

export type Content = Scalar | Node[] | Map<string, Node> | undefined;

const TRUE = /^(y|yes|true|on)$/i;
const FALSE = /^(n|no|false|off)$/i;

/**
 * A part of a helmfile. A scalar keeps its spelling, since its field decides what it means: `1.10` is text as a
 * `version`, and a number among `values`.
 */
export class Node {
  constructor(
    readonly content: Content,
    /** How messages name it. */
    readonly label: string,
    private readonly locate: () => SourceLocation,
    /** Whether it stands under a key without quotes, which may mean a number or a boolean. */
    private readonly hasPlainKey = false,
  ) {}

  get location(): SourceLocation {
    return this.locate();
  }

  get isPresent(): boolean {
    return this.content !== undefined;
  }

  get isMap(): boolean {
    return this.content instanceof Map;
  }

  get isList(): boolean {
    return Array.isArray(this.content);
  }

  get isFalse(): boolean {
    const { content } = this;
    return !!content && 'text' in content && content.isPlain && FALSE.test(content.text);
  }

  /** Whether it is nothing, empty or false. */
  get isBlank(): boolean {
    const { content } = this;
    if (content instanceof Map) return content.size === 0;
    if (Array.isArray(content)) return content.length === 0;
    return !content?.text || (content.isPlain && /^false$/i.test(content.text));
  }

  fail(message: string, ...notes: string[]): never {
    throw new DiagnosticError({ code: 'invalid-declaration', message, location: this.location, notes });
  }

  /** The same place, with another content. */
  with(content: Content): Node {
    return new Node(content, this.label, this.locate);
  }

  withText(text: string): Node {
    return this.with({ text, isPlain: false });
  }

  withField(key: string, field: Node): Node {
    return this.with(new Map([...this.entries(), [key, field]]));
  }

  get(key: string): Node {
    return this.entries().get(key) ?? new Node(undefined, key, this.locate);
  }

  entries(): ReadonlyMap<string, Node> {
    const { content = new Map<string, Node>() } = this;
    return content instanceof Map ? content : this.failType('a map');
  }

  items(): readonly Node[] {
    const { content = [] } = this;
    return Array.isArray(content) ? content : this.failType('a list');
  }

  /** Like `text`, but it may hold a placeholder. */
  rawText(): string {
    const { content } = this;
    return content instanceof Map || Array.isArray(content) ? this.failType('text') : (content?.text ?? '');
  }

  text(): string {
    return known(this.rawText());
  }

  texts(): string[] {
    return this.items().map((item) => item.text());
  }

  flag(): boolean | undefined {
    if (!this.isPresent) return undefined;
    const text = this.text().trim();
    return TRUE.test(text) || (FALSE.test(text) ? false : this.failType('true or false'));
  }

  /** As Go holds it where any type may stand. Each call gives a new copy. */
  value(): Value {
    const { content } = this;
    if (content instanceof Map) return this.dict();
    if (Array.isArray(content)) return content.map((item) => item.value());
    if (!content) return null;
    return content.isPlain ? resolveScalar(toBytes(content.text)) : toBytes(content.text);
  }

  dict(): Dict {
    return new Map(
      [...this.entries()].map(([key, field]) => [
        field.hasPlainKey ? resolveKey(toBytes(key)) : toBytes(key),
        field.value(),
      ]),
    );
  }

  private failType(wanted: string): never {
    if (this.content && 'text' in this.content) known(this.content.text);
    return this.fail(`'${this.label}' must be ${wanted}`);
  }
}
