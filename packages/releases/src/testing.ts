// What tests need to render a workspace and read the result as a user would.
import { formatDiagnostic } from '@nx-manifests/core';
import { toText } from '@nx-manifests/helm';
import { renderRelease, type Outcome, type OutputOptions, type Plan } from '@nx-manifests/render';
import { Workspace, type Overrides } from '@nx-manifests/workspace';
import { configMap, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { parse } from 'yaml';
import { selectPlans } from './select';
import { tidyOutput } from './tidy';
import { commandWarnings } from './unused/workspace-warnings';

/** A template whose resource holds all of `.Values`, for `dataOf`. */
export const VALUES_TEMPLATE = configMap('values', '{{- toYaml .Values | nindent 2 }}');

export interface Result {
  /** Each file's text below its two lines of header. */
  readonly files: Record<string, string>;
  readonly warnings: string[];
  readonly error?: string;
}

/** `pair` is `app` or `app/environment`. */
export function planOf(workspace: Workspace, pair = 'web'): Plan {
  const [app = '', ...environments] = pair.split('/');
  return selectPlans(workspace, { apps: [app], environments })[0]!;
}

/** Renders one pair in memory. `source` is a workspace's root or its files. */
export function render(source: string | Files, pair?: string, overrides?: Overrides): Result {
  const workspace = new Workspace(typeof source === 'string' ? source : writeWorkspace(source));
  const outcome = renderRelease(workspace, planOf(workspace, pair), {
    mode: 'return',
    overrides,
    workspaceWarnings: commandWarnings(workspace, {}, overrides ?? {}),
  });
  const bodies = [...(outcome.files ?? [])].map(([name, text]) => [
    name,
    toText(text).replace(/^.*\n.*\n/, ''),
  ]);
  return {
    files: Object.fromEntries(bodies),
    warnings: outcome.warnings.map((warning) => formatDiagnostic(warning)),
    error: outcome.error && formatDiagnostic(outcome.error, outcome.label),
  };
}

/** The `data` of the only resource that a render gives. */
export function dataOf(...request: Parameters<typeof render>): Record<string, unknown> {
  const { files, error } = render(...request);
  const [text, ...others] = Object.values(files);
  if (text === undefined || others.length > 0) throw new Error(error ?? 'Expected exactly one resource.');
  return parse(text, { version: '1.1' }).data;
}

/** Renders everything, as the `render` command does. */
export function renderAll(root: string, mode: OutputOptions['mode'] = 'write'): Outcome[] {
  const workspace = new Workspace(root);
  const outcomes = selectPlans(workspace).map((plan) => renderRelease(workspace, plan, { mode }));
  if (mode === 'write') tidyOutput(workspace);
  return outcomes;
}
