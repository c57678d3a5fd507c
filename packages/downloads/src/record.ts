import { readIfPresent, writeAtomically } from '@nx-manifests/core';
import { existsSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { digestOf } from './digest';

/** Outside every chart, where neither templates, Helm nor Nx's hashes see it. `nx reset` leaves it alone. */
const RECORDS = '.nx/nx-manifests/downloads';

/**
 * Which archives in a chart's `charts/` were downloaded on this machine: a line of digest and name for each.
 * Each chart has a file of its own, since their tasks run at the same time.
 */
export class DownloadRecord {
  private readonly file: string;

  constructor(
    private readonly root: string,
    private readonly chart: string,
  ) {
    this.file = join(root, RECORDS, digestOf(chart).replace(':', '-'));
  }

  exists(): boolean {
    return existsSync(this.file);
  }

  /** False for a file that someone has replaced since. */
  has(archive: string, content: Buffer): boolean {
    return this.lines().includes(lineOf(archive, content));
  }

  /** Adds archives, and forgets those that have changed or gone. */
  update(written: readonly string[]): void {
    const currentLine = (name: string): string[] => {
      const path = posix.join(this.chart, 'charts', name);
      const file = join(this.root, path);
      const content = readIfPresent(file);
      return content ? [lineOf(name, content)] : [];
    };
    const before = this.lines();
    const still = before.filter((line) => currentLine(line.replace(/^\S* /, '')).includes(line));
    const lines = [...new Set([...still, ...written.flatMap((path) => currentLine(posix.basename(path)))])];
    if (lines.join() === before.join()) return;
    if (lines.length === 0) return rmSync(this.file, { force: true });
    // A workspace without Nx does not ignore `.nx`.
    writeAtomically(join(this.root, RECORDS, '.gitignore'), '*\n');
    writeAtomically(this.file, `${lines.join('\n')}\n`);
  }

  private lines(): string[] {
    return readIfPresent(this.file)?.toString().split('\n').filter(Boolean) ?? [];
  }
}

function lineOf(archive: string, content: Buffer): string {
  return `${digestOf(content)} ${posix.basename(archive)}`;
}
