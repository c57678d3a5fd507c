import { readIfPresent, writeAtomically } from '@nx-manifests/core';
import { existsSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { digestOf } from './digest';

/**
 * The records are kept outside the charts, so that they cannot affect templates, Helm or Nx's cache keys.
 * `nx reset` does not delete this folder.
 */
const RECORDS = '.nx/nx-manifests/downloads';

/**
 * Records which archives in a chart's `charts/` were downloaded on this machine. Each line holds a digest and
 * a file name. Each chart has its own record file, because the tasks of several charts run at the same time.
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
    // The folder gets its own `.gitignore`, because a workspace without Nx does not ignore `.nx`.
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
