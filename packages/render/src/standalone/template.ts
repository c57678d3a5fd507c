import { DiagnosticError, leadsOutside, toWorkspacePath } from '@nx-manifests/core';
import {
  applySetFlags,
  ChartLoader,
  mergeValues,
  parseValues,
  templateCommandFiles,
  templateCommandOutput,
  type ByteString,
  type Dict,
  type RenderRequest,
  type SetFlags,
  type TemplateOptions,
} from '@nx-manifests/helm';
import { failMissingValues, readFileIfPresent, readOpenFile, WorkspaceFiles } from '@nx-manifests/workspace';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** The arguments of `helm template`. Paths are relative to the working folder, and `-` is standard input. */
export interface TemplateRequest extends SetFlags, TemplateOptions, Omit<RenderRequest, 'chart' | 'values'> {
  readonly chart: string;
  readonly valuesFiles?: readonly string[];
  readonly outputDirectory?: string;
}

/** Renders one chart as `helm template` does, with no workspace rules, and gives what Helm would print. */
export function templateChart(request: TemplateRequest): ByteString {
  // As in Helm, links may lead anywhere: there is no cache here whose inputs they could escape.
  const files = new WorkspaceFiles(process.cwd(), false);
  const chart = new ChartLoader(files).load(toWorkspacePath(files.root, request.chart));
  const render = { ...request, chart, values: valuesOf(request) };
  if (request.outputDirectory === undefined) return templateCommandOutput(render, request);

  const output = templateCommandFiles(render, request.outputDirectory, request);
  writeWithin(request.outputDirectory, output.files);
  return output.stdout;
}

/** The paths hold charts' names, in which Windows would take `..\` for a step up. */
export function writeWithin(directory: string, files: ReadonlyMap<string, ByteString>): void {
  for (const [path, content] of files) {
    if (leadsOutside(toWorkspacePath(resolve(directory), resolve(path)))) {
      throw new DiagnosticError({ code: 'output-escape', message: `${path} lies outside --output-dir` });
    }
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, 'latin1');
  }
}

function valuesOf(request: TemplateRequest): Dict {
  const fromFiles = (request.valuesFiles ?? []).reduce<Dict>(
    (lower, file) => mergeValues(lower, parseValues(readArgument(file) ?? failMissingValues(file), file)),
    new Map(),
  );
  return applySetFlags(fromFiles, request, readArgument);
}

function readArgument(file: string): Buffer | undefined {
  return file === '-' ? readOpenFile(0, file) : readFileIfPresent(file, file);
}
