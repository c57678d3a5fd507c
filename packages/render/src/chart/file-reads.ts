import { remembered } from '@nx-manifests/core';
import type { Chart, ChartFile } from '@nx-manifests/helm';
import { escapeGlob, globMatcher } from '@nx-manifests/workspace';
import { posix } from 'node:path';

// Which of a chart's files its templates can read, told from their text alone. Where a name is computed, the
// answer errs on the side of "can".

const TEXT = String.raw`["\x60]([^"\x60\\]*)["\x60]`;
const BY_NAME = new RegExp(String.raw`^\.Files\.(?:Get|GetBytes|Lines)\s+${TEXT}`);
const BY_GLOB = new RegExp(String.raw`^\.Files\.Glob\s+${TEXT}`);
const BY_FORMAT = new RegExp(
  String.raw`^\.Files\.(?:Get|GetBytes|Lines|Glob)\s+\(\s*printf\s+["\x60]([\w./-]*)`,
);
const BY_VARIABLE = /^\.Files\.(?:Get|GetBytes|Lines)\s+(\$\w+)(?![\w.])/;
/** `range $path, $_ := .Files.Glob "…"`: the glob itself says what `$path` can be. */
const GLOB_LOOP = /range\s+(\$\w+)\s*,\s*\$\w*\s*:=\s*\(?\s*\$?\w*\.Files\.Glob\s/g;
const USE = /\.Files\b|["`]Files["`]|\bto(?:Raw|Pretty)?(?:Yaml|Json)\s+\$(?![\w.])|\bfile\(/g;
const LAYER_CALL = /^file\(\s*["']([^"'\\]*)["']\s*\)/;

/** A test of a file's name within its chart. `isExact`: no part of the name is computed. */
export interface FileRead {
  readonly matches: (name: string) => boolean;
  readonly isExact: boolean;
  /** The same test as globs. Absent where any name may match. */
  readonly globs?: readonly string[];
}

/** The reads in a template, a layer, or a value that `tpl` may render. */
export function readsInText(text: string): FileRead[] {
  const loopVariables = [...text.matchAll(GLOB_LOOP)].map(([, variable]) => variable);
  return [...text.matchAll(USE)].flatMap(({ index }): FileRead | [] => {
    const call = text.slice(index, index + 400);
    const name = (BY_NAME.exec(call) ?? LAYER_CALL.exec(call))?.[1];
    if (name !== undefined) {
      const path = posix.normalize(name);
      return {
        matches: (other) => other === path,
        isExact: true,
        globs: globsWithin(path, escapeGlob(path)),
      };
    }
    const glob = BY_GLOB.exec(call)?.[1];
    // Helm's `**` also crosses folders in the middle of a name, where ours would not.
    if (glob !== undefined && /^[\w./*-]+$/.test(glob) && !glob.includes('**')) {
      return { matches: globMatcher([glob]), isExact: true, globs: globsWithin(glob, glob) };
    }
    if (loopVariables.includes(BY_VARIABLE.exec(call)?.[1] ?? '')) return [];
    const start = /^[\w./-]*/.exec(glob ?? BY_FORMAT.exec(call)?.[1] ?? '')![0];
    const globs = start === '' ? undefined : globsWithin(`${start}*`, `${start}*`, `${start}*/**/*`);
    return { matches: (other) => other.startsWith(start), isExact: false, globs };
  });
}

/** None if `name` is not a plain path within the chart, since no file has such a name. */
function globsWithin(name: string, ...globs: string[]): string[] {
  return /(^|\/)\.{0,2}(\/|$)/.test(name) ? [] : globs;
}

const readsByFile = new WeakMap<ChartFile, FileRead[]>();

function readsInFile(file: ChartFile): FileRead[] {
  return remembered(readsByFile, file, () => readsInText(file.bytes()));
}

/**
 * The paths of the files that a chart's templates can read, in it and in its subcharts. `outer` are the reads
 * in values and layers. With `onlyExact`, computed names are left aside.
 */
export function readableFiles(root: Chart, outer: readonly FileRead[], onlyExact = false): Set<string> {
  const charts = [root];
  for (const chart of charts) charts.push(...chart.subcharts);
  // A named template sees the files of whichever chart includes it, and a parent sees `.Subcharts`.
  const shared = charts.flatMap(({ templates }, index) =>
    templates.filter(({ name }) => index === 0 || posix.basename(name).startsWith('_')),
  );
  const readable = new Set<string>();
  for (const { templates, files } of charts) {
    const reads = [...outer, ...[...new Set([...shared, ...templates])].flatMap(readsInFile)];
    for (const { matches, isExact } of reads) {
      const found = files.filter(
        ({ name, path }) => (isExact || !onlyExact) && !readable.has(path) && matches(name),
      );
      for (const { path } of found) readable.add(path);
      // `tpl` can render a file, which then reads others.
      if (readable.size < files.length || charts.length > 1) reads.push(...found.flatMap(readsInFile));
    }
  }
  return readable;
}
