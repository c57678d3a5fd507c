import type { Diagnostic, RenderRequest } from '@nx-manifests/helm';
import { diagnosticOf, WorkspaceError } from '../error';
import { childPath } from '../files/paths';
import type { Plan } from '../plan/plan';
import { maskDiagnostic, secretMasker } from '../secrets/messages';
import { SETTINGS_FILE } from '../settings/settings-node';
import { unmatchedAppWarnings } from '../settings/unmatched-apps';
import { withLevels } from '../warnings/levels';
import type { Workspace } from '../workspace';
import { applyLayers, packagedLayersWarnings, type LayeredResource } from './apply-layers';
import { hookWarnings, isIncluded } from './inclusions';
import { userValues, type Overrides } from './overrides';
import { plannedChart, valuesLayers } from './planned-chart';
import { renderTemplates, type TemplateOptions } from './render-templates';
import { distinctResources, incompleteResourceWarnings, resourcesOf } from './resource';

const VALUE_FAULTS = new Set([
  'required-value',
  'chart-failure',
  'template-nil-pointer',
  'schema-violation',
  'missing-key',
]);

export interface RenderOptions extends TemplateOptions {
  readonly unstableResult?: RenderRequest['unstableResult'];
  readonly trackOrigins?: boolean;
}

export interface Rendering {
  /** In the order that Helm would install them, then those of layers. */
  readonly resources: readonly LayeredResource[];
  /** Those that the settings make errors have a `severity`. */
  readonly warnings: readonly Diagnostic[];
}

/** Renders a plan in memory. Throws a `WorkspaceError`, which like the warnings shows no secret. */
export function renderPlan(workspace: Workspace, plan: Plan, options: RenderOptions = {}): Rendering {
  const withoutSecrets = (diagnostic: Diagnostic): Diagnostic => {
    const secretFiles = secretFilesOf(workspace, plan, options.overrides);
    return secretFiles.length > 0
      ? maskDiagnostic(diagnostic, secretMasker(workspace, secretFiles))
      : diagnostic;
  };
  try {
    const { resources, warnings } = renderSteps(workspace, plan, options);
    return { resources, warnings: withLevels(workspace, warnings, plan.app).map(withoutSecrets) };
  } catch (error) {
    throw new WorkspaceError(withoutSecrets(withAdvice(diagnosticOf(error), workspace, plan, options)));
  }
}

export function secretFilesOf(workspace: Workspace, plan: Plan, overrides: Overrides = {}): string[] {
  const given = overrides.valuesFiles?.filter((file) => workspace.holdsSecrets(file));
  return [...plan.secretFiles, ...(given ?? [])];
}

function renderSteps(workspace: Workspace, plan: Plan, options: RenderOptions): Rendering {
  if (plan.fault) throw new WorkspaceError(plan.fault);
  const helm: RenderRequest = {
    chart: plannedChart(workspace, plan),
    values: userValues(workspace, plan, options.overrides ?? {}),
    releaseName: plan.releaseName,
    namespace: plan.namespace,
    kubeVersion: plan.environment.kubeVersion,
    apiVersions: plan.environment.apiVersions,
    unstableResult: options.unstableResult,
  };
  const templates = renderTemplates(workspace, plan, helm, options);
  const templated = templates.documents
    .filter((document) => isIncluded(document.hooks, plan.inclusions))
    .flatMap(resourcesOf);
  const { layers } = plan;
  const layered =
    layers && !layers.isEmpty
      ? applyLayers(templated, {
          layers,
          helm,
          environment: plan.environment.name,
          inclusions: plan.inclusions,
          trackOrigins: options.trackOrigins,
        })
      : { resources: templated, warnings: [] };
  const { resources, warnings: repeats } = distinctResources(
    layered.resources,
    plan.namespace,
    workspace.files,
  );
  return {
    resources,
    warnings: [
      ...unmatchedAppWarnings(workspace.apps, plan.environment),
      ...templates.warnings,
      ...packagedLayersWarnings(helm.chart, plan),
      ...layered.warnings,
      ...repeats,
      ...hookWarnings(workspace.files, resources, plan.inclusions),
      ...incompleteResourceWarnings(resources),
    ],
  };
}

/** Adds where a missing or wrong value could have been set. */
function withAdvice(
  diagnostic: Diagnostic,
  workspace: Workspace,
  plan: Plan,
  options: RenderOptions,
): Diagnostic {
  const noted = (note: string): Diagnostic => ({ ...diagnostic, notes: [...(diagnostic.notes ?? []), note] });
  if (diagnostic.code === 'invalid-release-name') {
    return noted(`set 'releaseName' in ${childPath(plan.app.directory, SETTINGS_FILE)}`);
  }
  if (!VALUE_FAULTS.has(diagnostic.code)) return diagnostic;
  const files = valuesLayers(workspace, plan, options.overrides)
    .map(({ file }) => file)
    .filter((file) => workspace.files.read(file));
  return noted(files.length > 0 ? `values were read from ${files.join(', ')}` : 'no values file was found');
}
