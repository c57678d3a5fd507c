import { DiagnosticError, listIfPresent, readIfPresent, writeAtomically } from '@nx-manifests/core';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hasDigest } from '../digest';
import { exclusively } from './exclusively';
import { formatPins, LOCK_FILE, parsePins, STORE_FOLDER, storePathOf, type ChartPin } from './pins';

/** Paths are from the workspace's root. */
export interface StoreChanges {
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

/** A workspace's downloaded charts and its lock. Several processes may change them at once. */
export class ChartStore {
  /** `mendsLock`: whether a lock that cannot be read, as after a merge conflict, counts as empty. */
  constructor(
    private readonly root: string,
    private readonly mendsLock = false,
  ) {}

  pins(): Map<string, ChartPin> {
    try {
      return parsePins(readIfPresent(join(this.root, LOCK_FILE)));
    } catch (error) {
      if (this.mendsLock && error instanceof DiagnosticError) return new Map();
      throw error;
    }
  }

  holds(pin: ChartPin): boolean {
    const content = readIfPresent(join(this.root, storePathOf(pin)));
    return content !== undefined && hasDigest(content, pin.digest);
  }

  /** Pins a chart, and stores its archive if one is given. Entries that others have added meanwhile stay. */
  add(key: string, pin: ChartPin, archive?: Buffer): Promise<StoreChanges> {
    return this.change(() => {
      const written = archive && !this.holds(pin) ? [storePathOf(pin)] : [];
      for (const path of written) writeAtomically(join(this.root, path), archive!);
      return { written: [...written, ...this.writeLock(this.pins().set(key, pin))], removed: [] };
    });
  }

  /** Removes the entries other than these, and the archives that no entry names. */
  async keepOnly(keys: ReadonlySet<string>): Promise<StoreChanges> {
    const hasLock = existsSync(join(this.root, LOCK_FILE));
    if (!hasLock && this.archives().length === 0) return { written: [], removed: [] };
    return this.change(() => {
      const pins = new Map([...this.pins()].filter(([key]) => keys.has(key)));
      const kept = new Set([...pins.values()].map(storePathOf));
      const written = pins.size > 0 ? this.writeLock(pins) : [];
      const removed = [
        ...this.archives().filter((path) => !kept.has(path)),
        ...(hasLock && pins.size === 0 ? [LOCK_FILE] : []),
      ];
      for (const path of removed) rmSync(join(this.root, path), { force: true });
      return { written, removed };
    });
  }

  private archives(): string[] {
    return listIfPresent(join(this.root, STORE_FOLDER, 'charts'))
      .filter((name) => /-[0-9a-f]{64}\.tgz$/.test(name))
      .map((name) => `${STORE_FOLDER}/charts/${name}`);
  }

  private writeLock(pins: ReadonlyMap<string, ChartPin>): string[] {
    const file = join(this.root, LOCK_FILE);
    const text = formatPins(pins);
    if (readIfPresent(file)?.toString().replaceAll('\r\n', '\n') === text) return [];
    writeAtomically(file, text);
    return [LOCK_FILE];
  }

  private change(action: () => StoreChanges): Promise<StoreChanges> {
    const ignoreFile = join(this.root, STORE_FOLDER, '.gitignore');
    if (!existsSync(ignoreFile)) writeAtomically(ignoreFile, '*\n');
    return exclusively(join(this.root, STORE_FOLDER, 'busy'), action);
  }
}
