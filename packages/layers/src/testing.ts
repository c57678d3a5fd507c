import type { Data, DataMap, Diagnostic, SourceLocation } from '@nx-manifests/core';
import { parse } from 'yaml';
import type { LayerFiles, PlanRequest, RenderResult } from './api';
import { LayerError } from './error';
import { planLayers, type LayerPlan } from './plan/plan';
import { LayerLoader } from './read/loader';
import { renderLayers } from './render/render';

// What the package's tests share.

export type Tree = Record<string, string>;

export function memoryFiles(tree: Tree): LayerFiles {
  return {
    readText: (file) => tree[file],
    list(directory) {
      const prefix = directory === '.' ? '' : `${directory}/`;
      const inside = Object.keys(tree).filter((path) => path.startsWith(prefix));
      const names = new Set(inside.map((path) => path.slice(prefix.length).replace(/\/.*/, '')));
      return names.size === 0
        ? undefined
        : [...names].map((name) => ({ name, isDirectory: !(prefix + name in tree) }));
    },
  };
}

/** Reads YAML with the `yaml` package alone, so that expected values owe nothing to our reader. */
export function data(text: string): Data {
  return parse(text, { mapAsMap: true, intAsBigInt: true, version: '1.1' }) as Data;
}

/** The library `base`, the library `team` that builds on it, and the app `app`. */
export const ROOTS: PlanRequest['roots'] = [
  { directory: 'base', owner: 'library' },
  { directory: 'team', owner: 'library' },
  { directory: 'app', owner: 'app' },
];

export interface Setting {
  readonly environments?: string[];
  readonly values?: string;
  /** Resources from templates, as YAML. */
  readonly resources?: string[];
}

export function plan(tree: Tree, { environments = ['dev'] }: Setting = {}): LayerPlan {
  return planLayers(new LayerLoader(memoryFiles(tree)), { roots: ROOTS, environments });
}

export function renderPlan(layers: LayerPlan, tree: Tree, setting: Setting = {}): RenderResult {
  return renderLayers(layers, {
    variables: {
      values: data(setting.values ?? '{}'),
      release: data('{name: shop, namespace: retail}'),
      chart: data('{name: shop, version: 1.0.0}'),
      env: setting.environments?.at(-1) ?? 'dev',
    },
    readFile(path) {
      if (tree[path] === undefined) throw new Error(`there is no file ${path}`);
      return Buffer.from(tree[path], 'latin1');
    },
    resources: (setting.resources ?? []).map((text) => ({
      data: data(text) as DataMap,
      source: 'templates/all.yaml',
      text,
    })),
    trackOrigins: true,
  });
}

export function render(tree: Tree, setting: Setting = {}): RenderResult {
  return renderPlan(plan(tree, setting), tree, setting);
}

/** The start of a document that is a complete resource, with no lists of named things. */
export const THING = 'apiVersion: example.com/v1\nkind: Thing\nmetadata: {name: one}\n';

/** The `spec` of the first resource. */
export function specOf(tree: Tree, setting: Setting = {}): Data | undefined {
  return render(tree, setting).resources[0]?.data.get('spec');
}

export function describeDiagnostic({ message, location, trail = [], notes = [] }: Diagnostic): string {
  const place = (at?: SourceLocation): string => [at?.file, at?.line, at?.column].filter(Boolean).join(':');
  const steps = trail.map((step) => `${step.relation} ${place(step.location)}`);
  return [`${place(location)}: ${message}`, ...steps, ...notes].join('\n');
}

/** The whole text of the error that an action must throw. */
export function failureOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof LayerError) return describeDiagnostic(error.diagnostic);
    throw error;
  }
  throw new Error('the action did not fail');
}
