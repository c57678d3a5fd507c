import type { Diagnostic } from '@nx-manifests/core';
import { toBytes, toText, type ByteString } from '@nx-manifests/gotemplate';
import { shellPattern } from '../chart/glob';
import { HelmError } from '../error';
import { trimSpace } from '../functions/text/trim';
import type { RenderedDocument } from './documents/document';
import { readWatchedDocument, type DocumentWatch } from './documents/read';
import { splitDocuments } from './documents/split';
import type { Origin } from './documents/warnings';
import { renderChart } from './render-chart';
import type { RenderRequest } from './request';

/** The flags of `helm template` that choose what it prints. */
export interface TemplateOptions {
  readonly includeCrds?: boolean;
  readonly skipTests?: boolean;
  readonly noHooks?: boolean;
  readonly showOnly?: readonly string[];
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface TemplateFiles {
  /** By path, the output folder included. */
  readonly files: ReadonlyMap<string, ByteString>;
  readonly stdout: ByteString;
}

type Printed = Pick<RenderedDocument, 'source' | 'text'>;

/** What `helm template` prints. */
export function templateCommandOutput(request: RenderRequest, options: TemplateOptions = {}): ByteString {
  const { resources, hooks } = choose(request, options);
  return onlyShown(`${trimSpace(resources.map(format).join(''))}\n${hooks.map(format).join('')}`, options);
}

/** What `helm template --output-dir` writes and prints. */
export function templateCommandFiles(
  request: RenderRequest,
  outputDirectory: string,
  options: TemplateOptions = {},
): TemplateFiles {
  // Helm writes every file, whatever --show-only says.
  const { resources, hooks } = choose(request, { ...options, showOnly: [] });
  const files = new Map<string, ByteString>();
  let stdout = '';
  for (const document of [...resources, ...hooks]) {
    const path = `${outputDirectory}/${document.source}`;
    files.set(path, (files.get(path) ?? '') + format(document));
    stdout += toBytes(`wrote ${path}\n`);
  }
  return { files, stdout: stdout + onlyShown('\n', options) };
}

/**
 * The documents in what a real `helm template` printed. `fileOf` gives the file behind a `# Source:` name.
 * Helm prints a file of `crds/` whole, so its further documents have the source of the first.
 */
export function readTemplateOutput(
  stdout: ByteString,
  fileOf?: (source: string) => Origin | undefined,
  watch?: DocumentWatch,
): RenderedDocument[] {
  const [, ...parts] = stdout.split(/^---\r?\n# Source: ([^\r\n]*)\r?\n/m);
  const documents: RenderedDocument[] = [];
  for (let index = 0; index < parts.length; index += 2) {
    const source = toText(parts[index] ?? '');
    const body = parts[index + 1] ?? '';
    const file = fileOf?.(source) ?? { path: source, bytes: () => '' };
    const isCrd = /^[^/]+(\/charts\/[^/]+)*\/crds\//.test(source);
    for (const text of isCrd ? splitDocuments(body) : [trimSpace(body)]) {
      documents.push(readWatchedDocument({ source, path: file.path, text }, file, watch));
    }
  }
  return documents;
}

function choose(
  request: RenderRequest,
  options: TemplateOptions,
): { resources: Printed[]; hooks: Printed[] } {
  const isWanted = ({ hooks }: RenderedDocument): boolean =>
    hooks.length === 0 || (!options.noHooks && !(options.skipTests && hooks.includes('test')));
  const patterns = options.showOnly?.map(matcherOf) ?? [];
  const isShown = ({ source }: RenderedDocument): boolean =>
    patterns.length === 0 || patterns.some((matches) => matches?.(source.slice(source.indexOf('/') + 1)));
  const isKept = (document: RenderedDocument): boolean => isWanted(document) && isShown(document);
  const { documents, crds, warnings } = renderChart({ ...request, isKept });
  for (const warning of warnings) options.onWarning?.(warning);
  return {
    resources: [...(options.includeCrds ? crds : []), ...documents.filter(({ hooks }) => hooks.length === 0)],
    hooks: documents.filter((document) => document.hooks.length > 0 && isWanted(document)),
  };
}

function matcherOf(pattern: string): ReturnType<typeof shellPattern> {
  return shellPattern(process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern);
}

function format({ source, text }: Printed): ByteString {
  return `---\n# Source: ${toBytes(source)}\n${text}\n`;
}

/**
 * Applies `--show-only`. Helm filters the text that it would have printed, so it finds only the first
 * document of a CRD file.
 */
function onlyShown(output: ByteString, { showOnly = [] }: TemplateOptions): ByteString {
  if (showOnly.length === 0) return output;
  const documents = splitDocuments(output).flatMap((text) => {
    const name = /# Source: [^/]+\/([^\n]+)/.exec(text)?.[1];
    return name === undefined ? [] : [{ name: toText(name), text }];
  });
  const shown = showOnly.flatMap((pattern) => {
    const matches = matcherOf(pattern);
    const found = documents.filter(({ name }) => matches?.(name));
    if (found.length > 0) return found;
    const names = [...new Set(documents.map(({ name }) => name))].sort();
    throw new HelmError({
      code: 'unknown-template',
      message: `could not find template ${pattern} in chart`,
      notes: names.length > 0 ? [`templates with output: ${names.join(', ')}`] : [],
    });
  });
  return shown.map(({ text }) => `---\n${text}\n`).join('');
}
