import { isSystemError, toWorkspacePath, unlessFaulty } from '@nx-manifests/core';
import type { FSWatcher } from 'chokidar';
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

/** Long enough for an editor to finish a save of several steps, and too short to notice. */
const QUIET_MS = 10;
/** The longest wait for a burst of events, such as a branch switch, to end. */
const MAX_BURST_MS = 2000;

/** Collects the paths that may have changed. Events are only hints: the session checks each path on disk. */
export class FileEvents {
  private watcher?: FSWatcher;
  /** Each watched folder's identity on disk. A folder that is replaced needs a new watcher. */
  private watched = new Map<string, string>();
  private readonly paths = new Set<string>();
  private eventCount = 0;
  private wake?: () => void;

  constructor(
    private readonly root: string,
    private readonly signal: AbortSignal,
    private readonly onError: (error: unknown) => void,
  ) {
    signal.addEventListener('abort', () => this.wake?.());
  }

  get hasNews(): boolean {
    return this.paths.size > 0;
  }

  /** Watches exactly these folders, without their subfolders. Says whether any watch is new. */
  async watch(folders: readonly string[]): Promise<boolean> {
    const wanted = new Map(folders.flatMap((folder) => this.identify(folder)));
    if ([...wanted].every(([path, identity]) => this.watched.get(path) === identity)) return false;
    await this.close();
    this.watched = wanted;
    const { watch } = require('chokidar') as typeof import('chokidar');
    // A folder's watch reports its files too, and costs far less than one for each of them.
    const ignored = (path: string): boolean => !wanted.has(resolve(path));
    const watcher = watch(this.outermost(wanted), {
      ignored,
      ignoreInitial: true,
      followSymlinks: false,
      atomic: false,
    });
    this.watcher = watcher;
    // Chokidar's own events leave out a second save that follows the first within 50 ms.
    watcher.on('raw', (_event, name, details) => {
      const { watchedPath = '.' } = details as { watchedPath?: string };
      this.note(
        name && name !== basename(watchedPath)
          ? [resolve(watchedPath, name)]
          : [watchedPath, resolve(watchedPath, name || '.')],
      );
    });
    watcher.on('error', (error) => isSystemError(error, 'ENOENT', 'ENOTDIR') || this.onError(error));
    await new Promise<void>((ready) => watcher.once('ready', ready));
    return true;
  }

  /** The paths of the next burst of events. Empty if `timeout` passes first, or on abort. */
  async next(timeout?: number): Promise<string[]> {
    if (!this.hasNews && !this.signal.aborted) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((wake) => {
        this.wake = wake;
        if (timeout !== undefined) timer = setTimeout(wake, timeout);
      });
      clearTimeout(timer);
    }
    const deadline = performance.now() + MAX_BURST_MS;
    for (let seen = -1; this.hasNews && seen !== this.eventCount && performance.now() < deadline;) {
      seen = this.eventCount;
      await delay(QUIET_MS);
    }
    const paths = this.signal.aborted ? [] : [...this.paths];
    this.paths.clear();
    return paths;
  }

  async close(): Promise<void> {
    await this.watcher?.close();
  }

  private note(paths: readonly string[]): void {
    for (const path of paths) {
      this.paths.add(toWorkspacePath(this.root, path));
      // A new folder can get the inode number of the one that it replaces.
      if (this.watched.has(path)) this.watched.set(path, 'touched');
    }
    this.eventCount++;
    this.wake?.();
  }

  private identify(folder: string): [string, string][] {
    const path = resolve(this.root, folder);
    const stats = unlessFaulty(() => statSync(path));
    return stats?.isDirectory() ? [[path, String(stats.ino)]] : [];
  }

  private outermost(folders: ReadonlyMap<string, string>): string[] {
    return [...folders.keys()].filter((path) => !folders.has(dirname(path)) || dirname(path) === path);
  }
}
