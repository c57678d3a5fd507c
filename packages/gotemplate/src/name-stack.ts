import type { ByteString } from './bytes';

export interface Declared<Item> {
  readonly name: ByteString;
  readonly item: Item;
  /** The earlier declaration of the same name. */
  readonly hidden: Declared<Item> | undefined;
}

/** The variables in scope, in the order declared. Finding one does not take longer the more there are. */
export class NameStack<Item = void> {
  private readonly declared: Declared<Item>[] = [];
  private readonly latest = new Map<ByteString, Declared<Item> | undefined>();

  push(name: ByteString, item: Item): this {
    const entry = { name, item, hidden: this.latest.get(name) };
    this.declared.push(entry);
    this.latest.set(name, entry);
    return this;
  }

  find(name: ByteString): Declared<Item> | undefined {
    return this.latest.get(name);
  }

  mark(): number {
    return this.declared.length;
  }

  since(mark: number): Item[] {
    return this.declared.slice(mark).map(({ item }) => item);
  }

  /** Forgets what was declared since the mark. */
  release(mark: number): void {
    while (this.declared.length > mark) {
      const { name, hidden } = this.declared.pop()!;
      this.latest.set(name, hidden);
    }
  }
}
