import { remembered, unlessFaulty, type FileSystem } from '@nx-manifests/core';
import { readText } from '@nx-manifests/workspace';
import { readsInText, type FileRead } from './file-reads';

/** What the text of a template, a layer or a values file says about the files that a render can read. */
export interface TemplateFacts {
  readonly reads: readonly FileRead[];
  /** The named templates that it defines. */
  readonly defines: readonly string[];
  /** Those that it calls by a name in quotes. `givesDot`: with `.` or `$` as the argument. */
  readonly calls: readonly { readonly name: string; readonly givesDot: boolean }[];
  /** Those of `defines` that print their whole argument. The empty name stands for the file itself. */
  readonly printsDot: readonly string[];
}

const COMMENT = /\{\{-?\s*\/\*[^]*?\*\/\s*-?\}\}/g;
const DEFINE = /\{\{-?\s*(?:define|block)\s+"([^"]*)"/g;
const CALL = /\b(?:include|template)\s+"([^"]*)"(\s+[.$](?![\w.]))?/g;
const ACTION = /\{\{-?\s*(\w*)([^]*?)\}\}/g;
// In `include "a" . | toYaml` and in `. | fromYaml`, what is piped is a text.
const PRINTS_DOT =
  /[tT]o\w*(?:Yaml|Json)\w*\s+\.(?!\w)|(?<!include\s+"[^"]*")[\s({][.$]\s*\|\s*\w*[tT]o\w*(?:Yaml|Json)/;
const BLOCKS = ['if', 'with', 'range', 'define', 'block'];

const known = new WeakMap<Buffer, TemplateFacts>();

export function factsOfFile(files: FileSystem, file: string): TemplateFacts {
  const content = files.read(file);
  if (!content) return factsOf('');
  // Only UTF-16 holds zero bytes, and only it needs the slower reader.
  return remembered(known, content, () =>
    factsOf((content.includes(0) && unlessFaulty(() => readText(files, file))) || content.toString()),
  );
}

export function factsOf(text: string): TemplateFacts {
  // Comments count here, so that `{{/* .Files */}}` can make every file an input.
  const reads = readsInText(text);
  if (!text.includes('{{')) return { reads, defines: [], calls: [], printsDot: [] };
  const code = text.replace(COMMENT, '');
  return {
    reads,
    defines: [...code.matchAll(DEFINE)].map(([, name]) => name!),
    calls: [...code.matchAll(CALL)].map(([, name, dot]) => ({ name: name!, givesDot: dot !== undefined })),
    printsDot: PRINTS_DOT.test(code) ? dotPrinters(code) : [],
  };
}

/** Inside `with` and `range`, the dot is something else. */
function dotPrinters(code: string): string[] {
  const open: string[] = [];
  const printers: string[] = [];
  let name = '';
  for (const [action, keyword = '', rest = ''] of code.matchAll(ACTION)) {
    if (PRINTS_DOT.test(action) && !open.includes('with') && !open.includes('range')) printers.push(name);
    if (BLOCKS.includes(keyword)) open.push(keyword);
    if (keyword === 'define') name = /"([^"]*)"/.exec(rest)?.[1] ?? '';
    if (keyword === 'end' && open.pop() === 'define') name = '';
  }
  return printers;
}

/** Whether the whole context is printed, as by `toYaml .`. It holds every file. */
export function printsContext(all: readonly TemplateFacts[]): boolean {
  const printers = all.flatMap(({ printsDot }) => printsDot);
  if (printers.length === 0) return false;
  return (
    printers.includes('') ||
    all.some(({ calls }) => calls.some(({ name, givesDot }) => givesDot && printers.includes(name)))
  );
}

export function callsUndefined(all: readonly TemplateFacts[]): boolean {
  const defined = new Set(all.flatMap(({ defines }) => defines));
  return all.some(({ calls }) => calls.some(({ name }) => !defined.has(name)));
}
