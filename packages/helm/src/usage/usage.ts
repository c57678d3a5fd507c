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
