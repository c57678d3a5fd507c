import {
  groupOf,
  isWithin,
  remembered,
  unlessFaulty,
  type DataMap,
  type Diagnostic,
  type Resource,
} from '@nx-manifests/core';
import type { Value } from '@nx-manifests/helm';
import {
  isChartPart,
  maskedTextsOf,
  renderPlan,
  secretFilesOf,
  type LayeredResource,
  type Plan,
  type RenderOptions,
} from '@nx-manifests/render';
import { secretsInFiles, type Overrides, type Workspace } from '@nx-manifests/workspace';
import { withDecoySecrets, withDecoyTexts } from './decoy';

export interface SideResource extends LayeredResource {
  /** The same resource rendered with decoy secrets, or `undefined` if that render does not have it. */
  decoy(): DataMap | undefined;
}

/** One render, with the data needed to mask the secrets in its resources. */
export interface SideRender {
  readonly resources: readonly SideResource[];
  readonly namespace: string;
  /** The values in its secrets files, and its release's `maskedTexts`. */
  readonly secrets: readonly string[];
  /**
   * False if the render with decoy secrets failed. Secrets can then be found only by searching for their
   * text.
   */
  readonly isTraced: boolean;
  /** The secrets that a chart can read only as files, which decoys do not replace. */
  readonly rawSecrets?: readonly string[];
  /** A warning that the settings make an error, so that `render` would write nothing. */
  readonly refusal?: Diagnostic;
}

export const NO_RENDER: SideRender = { resources: [], namespace: '', secrets: [], isTraced: true };

/** Renders that share this object get the same random values, times and certificates. */
export function sharedResults(): NonNullable<RenderOptions['unstableResult']> {
  const results = new Map<string, Value>();
  return (key, compute) => remembered(results, key, compute);
}

export function secretsOf(workspace: Workspace, plan: Plan, overrides?: Overrides): string[] {
  return [...secretsInFiles(workspace, secretFilesOf(workspace, plan, overrides)), ...maskedTextsOf(plan)];
}

export function renderSide(workspace: Workspace, plan: Plan, options: RenderOptions): SideRender {
  const { resources, warnings } = renderPlan(workspace, plan, options);
  const secretFiles = secretFilesOf(workspace, plan, options.overrides);
  const secrets = secretsOf(workspace, plan, options.overrides);
  const replaced = new Set<string>();
  const decoys =
    secrets.length > 0
      ? unlessFaulty(() => {
          const disguised = withDecoySecrets(workspace, secretFiles, replaced);
          return renderPlan(disguised, withDecoyTexts(disguised, plan), options).resources;
        })
      : resources;
  const decoyByKey = new Map(keyed(decoys ?? resources));
  return {
    resources: keyed(resources).map(([key, resource]) => {
      const decoy = decoyByKey.get(key);
      return { ...resource, decoy: () => decoy?.data() };
    }),
    namespace: plan.release.namespace,
    secrets,
    isTraced: decoys !== undefined,
    rawSecrets: plan.parts.some(isChartPart)
      ? secretsInFiles(
          workspace,
          secretFiles.filter(
            (file) => !replaced.has(file) && plan.folders.some(({ directory }) => isWithin(file, directory)),
          ),
        )
      : [],
    refusal: warnings.find(({ severity }) => severity === 'error'),
  };
}

/** Gives each resource a key from its identity as written. Resources without a name are numbered in order. */
export function keyed<R extends Resource>(resources: readonly R[]): [string, R][] {
  const counts = new Map<string, number>();
  return resources.map((resource) => {
    const { kind, namespace, name, generateName } = resource;
    const identity = JSON.stringify([groupOf(resource), kind, namespace, name || [generateName]]);
    counts.set(identity, (counts.get(identity) ?? 0) + 1);
    return [identity + counts.get(identity), resource];
  });
}
