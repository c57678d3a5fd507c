import { remembered, unlessFaulty, type Resource } from '@nx-manifests/core';
import { createPlan, prepareKustomizations, renderSources, type Plan } from '@nx-manifests/render';
import type { Inclusions, ReleaseSource } from '@nx-manifests/workspace';
import type { Root } from '../declared/root';

/** A Kustomization applies all that it builds, and takes no notice of Helm's hooks. */
export const EVERYTHING: Inclusions = { includeCrds: true, includeHooks: true, includeTests: true };

export interface Build {
  readonly plan: Plan;
  /** Undefined if the build fails. The release's own render reports why. */
  readonly resources?: readonly Resource[];
}

/** Builds each source once, before any variable is filled in. */
export class Builds {
  private readonly plans = new Map<string, Plan>();
  private readonly builds = new Map<Plan, Build>();

  constructor(private readonly root: Root) {}

  prepare(sources: readonly ReleaseSource[]): void {
    const plans = new Set(sources.map((source) => this.planOf(source)));
    prepareKustomizations(
      this.root.workspace,
      [...plans].filter((plan) => !this.builds.has(plan)),
    );
  }

  of(source: ReleaseSource): Build {
    const plan = this.planOf(source);
    return remembered(this.builds, plan, () => ({
      plan,
      resources: unlessFaulty(() => renderSources(this.root.workspace, plan).resources),
    }));
  }

  private planOf(source: ReleaseSource): Plan {
    const { workspace, settings, environment = 'default' } = this.root;
    const release = { name: 'flux', environment, namespace: 'default', declaredAt: settings.location };
    return remembered(this.plans, JSON.stringify(source), () =>
      createPlan(workspace, { ...release, sources: [source], inclusions: EVERYTHING }),
    );
  }
}
