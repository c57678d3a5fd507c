import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeFiles } from '../write-files';
import { generateWorkspace, type Style } from './generate';
import { run, type Work } from './measure';

export interface Bench {
  readonly helm: string;
  readonly apps: number;
  readonly runs: number;
  readonly scratch: string;
  /** A checkout whose charts depend on each other through `file://`. */
  readonly charts?: string;
  /** A built checkout of an earlier release. */
  readonly released?: string;
}

export interface Row {
  readonly work: string;
  readonly seconds: number;
  readonly rival: string;
  readonly rivalSeconds: number;
}

export const CLI = resolve('build/cli.js');
export const OUTPUT = 'dist/manifests';

export function generate(
  { scratch, apps }: Bench,
  name: string,
  style: Style = 'templates',
  count = apps,
): string {
  return generateWorkspace(join(scratch, name), count, style);
}

export function coldRender(root: string, nodeFlags: string[] = [], cli = CLI): Work {
  return {
    prepare: () => rmSync(join(root, 'dist'), { recursive: true, force: true }),
    act: () => run({ argv: [process.execPath, ...nodeFlags, cli, 'render'], cwd: root }),
  };
}

/** A cold render that notes its peak memory. */
export function measuredRender(root: string): Work & { megabytes(): number } {
  const probe =
    "process.on('exit', () => require('fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)));";
  writeFiles(root, { 'probe.js': probe });
  return {
    ...coldRender(root, ['--require=./probe.js']),
    megabytes: () => Math.round((Number(readFileSync(join(root, 'peak'), 'utf8')) * 1024) / 1e6),
  };
}
