import { remembered } from '@nx-manifests/core';
import type { ByteString } from '@nx-manifests/gotemplate';

/** What can be read of one place in the values, and of the places below it. */
export class ValuesUsage {
  /** The keys that are read by name. */
  readonly keys = new Map<ByteString, ValuesUsage>();
  /** What is read of an entry whose key is computed, as in a `range`. */
  anyKey?: ValuesUsage;
  /** Whether it is passed on whole, as to `toYaml`. */
  isWhole = false;

  /** Notes that a key is read, or any key if there is none. */
  read(key?: ByteString): ValuesUsage {
    if (key === undefined) return (this.anyKey ??= new ValuesUsage());
    return remembered(this.keys, key, () => new ValuesUsage());
  }

  readWhole(path: readonly ByteString[] = []): void {
    path.reduce<ValuesUsage>((usage, key) => usage.read(key), this).isWhole = true;
  }
}

/** The places in the values that some template text reads. */
export class Reads {
  readonly named = new Set<Slot>();
  readonly whole = new Set<Slot>();

  add(other: Reads): void {
    for (const slot of other.named) this.named.add(slot);
    for (const slot of other.whole) this.whole.add(slot);
  }

  toUsage(): ValuesUsage {
    const root = new ValuesUsage();
    const usageOf = ({ parent, key }: Slot): ValuesUsage => (parent ? usageOf(parent).read(key) : root);
    this.named.forEach(usageOf);
    for (const slot of this.whole) usageOf(slot).readWhole();
    return root;
  }
}

/** A path in the values. There is one object for each path, so that apps can share what a helper reads. */
export class Slot {
  private readonly children = new Map<ByteString | undefined, Slot>();

  /** Reads are noted in `log.current`. Without a `key`, the slot stands for any entry of its parent. */
  constructor(
    readonly log: { current: Reads },
    readonly parent?: Slot,
    readonly key?: ByteString,
  ) {}

  read(key?: ByteString): Slot {
    const child = remembered(this.children, key, () => new Slot(this.log, this, key));
    this.log.current.named.add(child);
    return child;
  }

  readWhole(): void {
    this.log.current.whole.add(this);
  }
}
