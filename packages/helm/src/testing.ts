// What this package's specs share.
import type { Diagnostic } from '@nx-manifests/core';
import { ChartLoader } from './chart/loader';
import { HelmError } from './error';
import { MemoryFileSystem } from './memory-file-system';
import { renderChart } from './render/render-chart';
import type { RenderRequest, RenderResult } from './render/request';

export type Files = Record<string, string | Buffer>;

/** Each dependency is the inside of a YAML flow map. The first stands on line 5. */
export function chartYaml(name: string, ...dependencies: string[]): string {
  const list = dependencies.map((dependency) => `  - { ${dependency} }\n`).join('');
  return `apiVersion: v2\nname: ${name}\nversion: 1.0.0\n${list && `dependencies:\n${list}`}`;
}

export function link(name: string, version = '1.x'): string {
  return `name: ${name}, version: "${version}", repository: "file://../${name}"`;
}

/** A request for the chart in the folder `app`. */
export function requestFor(files: Files, request: Partial<RenderRequest> = {}): RenderRequest {
  const loader = new ChartLoader(new MemoryFileSystem({ 'app/Chart.yaml': chartYaml('app'), ...files }));
  return { chart: loader.load('app'), values: new Map(), releaseName: 'rel', namespace: 'ns', ...request };
}

export function render(files: Files, request?: Partial<RenderRequest>): RenderResult {
  return renderChart(requestFor(files, request));
}

export function renderTexts(files: Files, request?: Partial<RenderRequest>): string[] {
  return render(files, request).documents.map(({ text }) => text);
}

export function faultOf(action: () => unknown): Diagnostic {
  try {
    action();
  } catch (error) {
    if (error instanceof HelmError) return error.diagnostic;
    throw error;
  }
  throw new Error('Nothing was refused.');
}

export { cryptoFunctions } from './functions/crypto';
