import { DiagnosticError, diagnosticOf, type Diagnostic, type Resource } from '@nx-manifests/core';
import {
  givenFiles,
  maskDiagnostic,
  secretMasker,
  withLevels,
  type Overrides,
  type Workspace,
} from '@nx-manifests/workspace';
import { withAdvice } from './chart/advice';
import { refuseUnplannedReads } from './chart/watch-reads';
import { CHECKS } from './checks/table';
import { engineOf } from './engines/table';
import { applyLayers, type LayeredResource } from './layers/apply-layers';
import type { EngineRequest, EngineResult } from './plan/engine';
import { maskedTextsOf, type Plan } from './plan/plan';
import { finishResources } from './post-build/finish';
import { withoutRepeats } from './resources/repeats';

export interface RenderOptions extends Partial<Omit<EngineRequest, 'release' | 'touched' | 'isLeftOut'>> {
  /** Whether the result will be cached. The render then fails if it reads a file that is not among its inputs. */
  readonly isCached?: boolean;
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
  return guarded(workspace, plan, options, () => {
    const touched = options.isCached ? new Set<string>() : undefined;
    const rendered = runEngines(workspace, plan, options, { touched });
    const layered = runLayers(plan, rendered, options);
    if (touched) refuseUnplannedReads(workspace, plan, touched);
    const checked = runChecks(workspace, plan, layered.resources);
    // Only another render shows which warnings concern nothing but the resources that layers leave out.
    const warningsWithout = (deleted: readonly Resource[] = []): readonly Diagnostic[] =>
      deleted.length > 0 && rendered.warnings.length > 0
        ? runEngines(workspace, plan, options, { isLeftOut: isAmong(deleted) }).warnings
        : rendered.warnings;
    return {
      resources: checked.resources,
      warnings: [...warningsWithout(layered.deleted), ...layered.warnings, ...checked.warnings],
    };
  });
}

/** The first step of `renderPlan` alone: with no layers, and with repeated resources as they are. */
export function renderSources(workspace: Workspace, plan: Plan, options: RenderOptions = {}): Rendering {
  return guarded(workspace, plan, options, () => runEngines(workspace, plan, options));
}

/** The plan's secrets files, and those among the files that the run is given. */
export function secretFilesOf(workspace: Workspace, plan: Plan, overrides: Overrides = {}): string[] {
  const owners = plan.folders.flatMap(({ directory }) => workspace.projectAt(directory) ?? []);
  return [
    ...plan.secretFiles,
    ...((hasOverrides(overrides) && plan.unreadSecretFiles) || []),
    ...givenFiles(overrides).filter((file) => workspace.holdsSecrets(file, owners)),
  ];
}

export function hasOverrides(overrides: Overrides = {}): boolean {
  return Object.values(overrides).some((given?: readonly string[]) => given?.length);
}

function runEngines(
  workspace: Workspace,
  plan: Plan,
  { overrides = {}, unstableResult }: RenderOptions,
  extras?: Pick<EngineRequest, 'touched' | 'isLeftOut'>,
): EngineResult {
  if (plan.fault) throw new DiagnosticError(plan.fault);
  const request = { release: plan.release, overrides, unstableResult, ...extras };
  const results = plan.parts.map((part) => engineOf(part.source).render(workspace, part, request));
  return {
    resources: finishResources(
      workspace.files,
      plan.release,
      results.flatMap(({ resources }) => resources),
    ),
    warnings: [plan.release, ...results].flatMap(({ warnings = [] }) => warnings),
    chartRequest: results.findLast(({ chartRequest }) => chartRequest)?.chartRequest,
  };
}

function runLayers(
  { layers, release }: Plan,
  { resources, chartRequest }: EngineResult,
  { trackOrigins }: RenderOptions,
): Rendering & { readonly deleted?: readonly Resource[] } {
  if (!layers || layers.isEmpty || !chartRequest) return { resources, warnings: [] };
  const { environment, inclusions } = release;
  return applyLayers(resources, { layers, helm: chartRequest, environment, inclusions, trackOrigins });
}

function isAmong(resources: readonly Resource[]): (resource: Resource) => boolean {
  const keyOf = ({ source, kind, namespace, name }: Resource): string =>
    [source, kind, namespace, name].join('\0');
  const keys = new Set(resources.map(keyOf));
  return (resource) => keys.has(keyOf(resource));
}

function runChecks({ files }: Workspace, { release }: Plan, all: readonly LayeredResource[]): Rendering {
  const { resources, clashes } = withoutRepeats(all, release.namespace);
  return { resources, warnings: CHECKS.flatMap((check) => check(resources, { release, files, clashes })) };
}

/** Gives warnings their levels and errors their advice, and takes secrets out of both. */
function guarded(
  workspace: Workspace,
  plan: Plan,
  { overrides = {} }: RenderOptions,
  render: () => Rendering,
): Rendering {
  const withoutSecrets = (diagnostic: Diagnostic): Diagnostic => {
    const secretFiles = secretFilesOf(workspace, plan, overrides);
    const maskedTexts = maskedTextsOf(plan);
    return secretFiles.length + maskedTexts.length > 0
      ? maskDiagnostic(diagnostic, secretMasker(workspace, secretFiles, maskedTexts))
      : diagnostic;
  };
  try {
    const { resources, warnings } = render();
    return {
      resources,
      warnings: withLevels(workspace, warnings, plan.release.warningLevels).map(withoutSecrets),
    };
  } catch (error) {
    throw new DiagnosticError(withoutSecrets(withAdvice(diagnosticOf(error), workspace, plan, overrides)));
  }
}
