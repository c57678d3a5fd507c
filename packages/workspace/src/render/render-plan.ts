import { childPath, DiagnosticError, diagnosticOf, type Diagnostic } from '@nx-manifests/core';
import type { RenderRequest } from '@nx-manifests/helm';
import type { Plan } from '../plan/plan';
import { maskDiagnostic, secretMasker } from '../secrets/messages';
import { SETTINGS_FILE } from '../settings/settings-node';
import { withLevels } from '../warnings/levels';
import type { Workspace } from '../workspace';
import { applyLayers, packagedLayersWarnings, type LayeredResource } from './apply-layers';
import { hookWarnings, isIncluded } from './inclusions';
import { misplacedValuesWarnings } from './misplaced-values';
import { givenFiles, userValues, type Overrides } from './overrides';
import { plannedChart, valuesLayers } from './planned-chart';
import { renderTemplates, type TemplateOptions } from './render-templates';
import { distinctResources, incompleteResourceWarnings, resourcesOf } from './resource';
import { undeclaredArchiveWarnings } from './undeclared-archives';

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

/** Renders a plan in memory. Throws a `DiagnosticError`, which like the warnings shows no secret. */
export function renderPlan(workspace: Workspace, plan: Plan, options: RenderOptions = {}): Rendering {
  return guarded(workspace, plan, options, () => renderSteps(workspace, plan, options));
}

/** The same, as far as Helm goes: with no layers, and with repeated resources as they are. */
export function renderTemplatesOnly(workspace: Workspace, plan: Plan, options: RenderOptions): Rendering {
  return guarded(workspace, plan, options, () => templateStep(workspace, plan, options));
}

function guarded(
  workspace: Workspace,
  plan: Plan,
  options: RenderOptions,
  render: () => Rendering,
): Rendering {
  const withoutSecrets = (diagnostic: Diagnostic): Diagnostic => {
    const secretFiles = secretFilesOf(workspace, plan, options.overrides);
    return secretFiles.length > 0
      ? maskDiagnostic(diagnostic, secretMasker(workspace, secretFiles))
      : diagnostic;
  };
  try {
    const { resources, warnings } = render();
    return { resources, warnings: withLevels(workspace, warnings, plan.app).map(withoutSecrets) };
  } catch (error) {
    throw new DiagnosticError(withoutSecrets(withAdvice(diagnosticOf(error), workspace, plan, options)));
  }
}

export function secretFilesOf(workspace: Workspace, plan: Plan, overrides: Overrides = {}): string[] {
  const given = givenFiles(overrides).filter((file) => workspace.holdsSecrets(file, [plan.app]));
  return [...plan.secretFiles, ...given];
}

function templateStep(
  workspace: Workspace,
  plan: Plan,
  options: RenderOptions,
): Rendering & { helm: RenderRequest } {
  if (plan.fault) throw new DiagnosticError(plan.fault);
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
  const resources = templates.documents
    .filter((document) => isIncluded(document.hooks, plan.inclusions))
    .flatMap(resourcesOf);
  return { helm, resources, warnings: templates.warnings };
}

function renderSteps(workspace: Workspace, plan: Plan, options: RenderOptions): Rendering {
  const { helm, resources: templated, warnings } = templateStep(workspace, plan, options);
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
      ...misplacedValuesWarnings(workspace, plan, helm.chart),
      ...warnings,
      ...undeclaredArchiveWarnings(workspace, helm.chart),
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
