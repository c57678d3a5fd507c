import type { Diagnostic } from '@nx-manifests/core';
import {
  inputWarnings,
  renderChart,
  splitManifests,
  summarise,
  type DocumentWatch,
  type RenderedDocument,
  type RenderRequest,
} from '@nx-manifests/helm';
import type { Plan } from '../plan/plan';
import type { Workspace } from '../workspace';
import { renderWithHelm } from './helm-engine';
import { isIncluded } from './inclusions';
import { valuesFromFiles, type Overrides } from './overrides';

export interface TemplateOptions {
  readonly overrides?: Overrides;
  /** In place of the app's own setting. */
  readonly engine?: 'builtin' | 'helm';
}

/** The documents of a chart's `crds/` and templates, from our engine or from Helm. */
export function renderTemplates(
  workspace: Workspace,
  plan: Plan,
  request: RenderRequest,
  { engine = plan.app.settings.engine, overrides = {} }: TemplateOptions,
): { documents: readonly RenderedDocument[]; warnings: readonly Diagnostic[] } {
  const { includeCrds } = plan.inclusions;
  const isKept = ({ hooks }: RenderedDocument): boolean => isIncluded(hooks, plan.inclusions);
  const found: Diagnostic[] = [];
  const watch: DocumentWatch = { isKept, onWarning: (warning) => found.push(warning) };
  if (engine === 'helm') {
    const fileValues = valuesFromFiles(workspace, plan, overrides);
    const documents = renderWithHelm(
      { root: workspace.root, request, fileValues, overrides, includeCrds },
      watch,
    );
    return { documents, warnings: summarise([...found, ...inputWarnings(request)]) };
  }
  const { documents, crds, warnings } = renderChart({ ...request, isKept });
  const definitions = includeCrds
    ? crds.flatMap(({ text, source, path }) => splitManifests(text, source, path, watch))
    : [];
  return { documents: [...definitions, ...documents], warnings: summarise([...warnings, ...found]) };
}
