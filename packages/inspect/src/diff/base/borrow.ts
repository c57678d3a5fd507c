import { childPath, leadsOutside, statsOf, toWorkspacePath, unlessFaulty } from '@nx-manifests/core';
import type { Plan } from '@nx-manifests/render';
import { spellingsOf, TOOL_FOLDERS } from '@nx-manifests/workspace';
import { mkdirSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Snapshot } from './snapshot';

/** The folders and files that plans read, or would read if they existed. */
export function placesRead(plans: readonly Plan[]): Set<string> {
  return new Set(
    plans.flatMap(({ folders, valuesPaths, inputs }) => [
      ...folders.map(({ directory }) => directory),
      ...valuesPaths.flatMap(spellingsOf),
      ...inputs.links.flatMap((link) => link.split(' -> ')),
    ]),
  );
}

/** Copies to the base the files that git does not have: ignored files, and files outside the repository. */
export class Lender {
  private readonly visited = new Set<string>();
  private count = 0;

  /** `isUnwanted` receives paths relative to the workspace root. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly workRoot: string,
    private readonly isUnwanted: (path: string) => boolean,
  ) {}

  /** Copies paths, given relative to the workspace root. Returns true if the base gained a file. */
  lend(places: Iterable<string>): boolean {
    const before = this.count;
    for (const place of places) {
      if (isAbsolute(place)) continue;
      const path = toWorkspacePath(this.snapshot.repository, join(this.workRoot, place));
      if (leadsOutside(path)) this.linkOutside(path);
      else if (this.isDirect(path)) this.visit(path);
    }
    return this.count > before;
  }

  /**
   * Whether neither side reaches the path through a symbolic link. Otherwise git knows the file by another
   * path, and a copy would be written to the wrong place.
   */
  private isDirect(path: string): boolean {
    const names = path.split('/').slice(0, -1);
    return [this.snapshot.repository, this.snapshot.root].every((root) =>
      names.every((_, last) => statsOf(join(root, ...names.slice(0, last + 1)))?.isDirectory() ?? true),
    );
  }

  private visit(path: string): void {
    if (this.visited.has(path)) return;
    this.visited.add(path);
    const { snapshot } = this;
    const source = join(snapshot.repository, path);
    const stats = statsOf(source);
    if (!stats) return;
    const isWanted = (): boolean => !this.isUnwanted(toWorkspacePath(this.workRoot, source));
    const present = (): ReturnType<typeof statsOf> => statsOf(join(snapshot.root, path));
    if (stats.isDirectory()) {
      if (!isWanted() || present()?.isDirectory() === false) return;
      const names = unlessFaulty(() => readdirSync(source)) ?? [];
      for (const name of names) if (!TOOL_FOLDERS.has(name)) this.visit(childPath(path, name));
    } else if (snapshot.isIgnored(path) && (stats.isFile() || stats.isSymbolicLink())) {
      if (present() || !isWanted()) return;
      // An unreadable file is skipped here. A render that needs it reports the error for the work tree.
      unlessFaulty(() => snapshot.borrow(path));
      this.count++;
    }
  }

  private linkOutside(path: string): void {
    const [source, link] = [join(this.snapshot.repository, path), join(this.snapshot.root, path)];
    if (!this.snapshot.holds(link) || statsOf(link) || !statsOf(source) || !this.isDirect(path)) return;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync.native(source), link, 'junction');
    this.count++;
  }
}
