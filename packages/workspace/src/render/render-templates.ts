import {
  renderChart,
  splitManifests,
  type Diagnostic,
  type RenderedDocument,
  type RenderRequest,
} from '@nx-manifests/helm';
import type { Plan } from '../plan/plan';
import type { Workspace } from '../workspace';
import { renderWithHelm } from './helm-engine';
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
  if (engine === 'helm') {
    const fileValues = valuesFromFiles(workspace, plan, overrides);
    return {
      documents: renderWithHelm({ root: workspace.root, request, fileValues, overrides, includeCrds }),
      warnings: [],
    };
  }
  const { documents, crds, warnings } = renderChart(request);
  const definitions = includeCrds
    ? crds.flatMap(({ text, source, path }) => splitManifests(text, source, path))
    : [];
  return { documents: [...definitions, ...documents], warnings };
}
