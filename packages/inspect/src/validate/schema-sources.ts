// Where an environment's custom kinds are defined.
import { childPath, DiagnosticError, remembered, unlessFaulty, type DataMap } from '@nx-manifests/core';
import { decodeFile, splitManifests, type ByteString, type Chart } from '@nx-manifests/helm';
import { definitionsIn, type Definition } from '@nx-manifests/kubernetes';
import { selectPlans } from '@nx-manifests/releases';
import { isChartPart, loadAppChart, type Plan } from '@nx-manifests/render';
import { escapeGlob, globIn, toDataMap, type Workspace } from '@nx-manifests/workspace';
import { layerTexts } from './layer-usage';

const CRD_KIND = 'CustomResourceDefinition';
const MANIFEST = /\.(ya?ml|json)$/i;

export interface SchemaSources {
  /** The plans that ship or can render a CRD. */
  readonly plans: readonly Plan[];
  /** The files of the `schemas` setting, present or not. */
  readonly globs: readonly string[];
}

/** What can give an environment schemas. It searches the sources' text, and renders nothing. */
export function schemaSources(workspace: Workspace, environment: string): SchemaSources {
  const plans = selectPlans(workspace, { environments: [environment] });
  const paths = workspace.settings.schemas.map(({ path }) => path.replaceAll('{env}', environment));
  return {
    plans: plans.filter((plan) => unlessFaulty(() => mayDefineKinds(workspace, plan)) ?? true),
    globs: paths.flatMap((path) => [escapeGlob(path), globIn(path, '**/*')]),
  };
}

function mayDefineKinds(workspace: Workspace, plan: Plan): boolean {
  // What a faulty plan reads is not known.
  if (plan.fault) return true;
  const parts = plan.parts.filter(isChartPart);
  const files = [...(plan.files ?? []), ...parts.flatMap(({ valuesFiles }) => valuesFiles)];
  return (
    JSON.stringify(plan.release).includes(CRD_KIND) ||
    files.some((file) => workspace.files.read(file)?.includes(CRD_KIND)) ||
    parts.some((part) => layerTexts(workspace, part).some((text) => text.includes(CRD_KIND))) ||
    parts.some(({ source }) => mentionsCrds(loadAppChart(workspace, source)))
  );
}

const mentions = new WeakMap<Chart, boolean>();

function mentionsCrds(chart: Chart): boolean {
  const inValues = (value: unknown): boolean =>
    value instanceof Map || Array.isArray(value)
      ? [...value.values()].some(inValues)
      : typeof value === 'string' && value.includes(CRD_KIND);
  return remembered(
    mentions,
    chart,
    () =>
      [...chart.templates, ...chart.files].some(
        (file) => !file.name.endsWith('.md') && file.bytes().includes(CRD_KIND),
      ) ||
      inValues(chart.values) ||
      chart.subcharts.some(mentionsCrds),
  );
}

/** The kinds in a chart's `crds/`, for a release whose output leaves that folder out. */
export function shippedDefinitions(workspace: Workspace, { parts }: Plan): Definition[] {
  const inChart = ({ files, subcharts }: Chart): DataMap[] => [
    ...files
      .filter(({ name }) => name.startsWith('crds/') && MANIFEST.test(name))
      .flatMap((file) => unlessFaulty(() => documentsIn(file.bytes(), file.path)) ?? []),
    ...subcharts.flatMap(inChart),
  ];
  return parts
    .filter(isChartPart)
    .flatMap(({ source }) => inChart(loadAppChart(workspace, source)).flatMap(definitionsIn));
}

const definitionsByContent = new WeakMap<Buffer, Definition[]>();

/** The kinds in the files of the `schemas` setting. */
export function listedDefinitions(workspace: Workspace, environment: string): Definition[] {
  return workspace.settings.schemas.flatMap(({ path: written, location }) => {
    const path = written.replaceAll('{env}', environment);
    const files = workspace.files.isFile(path) ? [path] : manifestsBelow(workspace, path);
    const definitions = files.flatMap((file) => {
      const content = workspace.files.read(file)!;
      return remembered(definitionsByContent, content, () =>
        documentsIn(decodeFile(content), file).flatMap(definitionsIn),
      );
    });
    // Not every environment needs a file of its own.
    if (definitions.length > 0 || (files.length === 0 && path !== written)) return definitions;
    const fault =
      files.length > 0
        ? 'holds no CRD and no OpenAPI document'
        : 'is no file, and no folder with YAML or JSON files';
    throw new DiagnosticError({
      code: 'settings',
      message: `${path}, which 'schemas' names, ${fault}`,
      location,
    });
  });
}

function manifestsBelow(workspace: Workspace, directory: string): string[] {
  return (workspace.files.list(directory) ?? []).flatMap(({ name, isDirectory }) => {
    const path = childPath(directory, name);
    return isDirectory
      ? manifestsBelow(workspace, path)
      : MANIFEST.test(name) && workspace.files.isFile(path)
        ? path
        : [];
  });
}

function documentsIn(text: ByteString, file: string): DataMap[] {
  return splitManifests(text, file, file).flatMap(({ data }) => (data ? [toDataMap(data)] : []));
}
