import { groupOf, remembered, type Resource } from '@nx-manifests/core';
import { DEFAULT_KUBE_VERSION } from '@nx-manifests/helm';
import { definitionsIn, isNamespaced, type Cluster, type Definition } from '@nx-manifests/kubernetes';
import type { Plan } from '@nx-manifests/render';
import { isChartSource, type Workspace } from '@nx-manifests/workspace';
import { listedDefinitions, shippedDefinitions } from './schema-sources';

/** A resource without its content, which would take much memory in a large workspace. */
export interface Owned extends Pick<Resource, 'apiVersion' | 'kind' | 'name' | 'namespace' | 'source'> {
  readonly plan: Plan;
}

/** What the apps of one environment bring to its cluster. */
export class EnvironmentContents {
  /** The releases that did not render, so that their CRDs are missing. */
  readonly failed: Plan[] = [];
  private readonly definitions = new Map<string, { plan?: Plan; definition: Definition }[]>();
  /** By group, kind and name. */
  private readonly owned = new Map<string, Owned[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly name: string,
  ) {
    this.define(listedDefinitions(workspace, name));
  }

  add(plan: Plan, resources: readonly Resource[]): void {
    for (const resource of resources) {
      const { apiVersion, kind, name, namespace, source } = resource;
      if (kind === 'CustomResourceDefinition') this.define(definitionsIn(resource.data()), plan);
      if (name === '') continue;
      const owned = { plan, apiVersion, kind, name, namespace: namespace || plan.release.namespace, source };
      remembered(this.owned, `${groupOf(resource)}/${kind}/${name}`, () => []).push(owned);
    }
    if (!plan.release.inclusions.includeCrds) this.define(shippedDefinitions(this.workspace, plan), plan);
  }

  /** A release's own CRDs count first, then those of other apps, then the `schemas` setting. */
  clusterOf(own: Plan): Cluster {
    const rank = ({ plan }: { plan?: Plan }): number => (plan === own ? 0 : plan ? 1 : 2);
    const nameOf = ({ plan }: { plan?: Plan }): string => plan?.release.name ?? '';
    return {
      kubeVersion:
        own.release.sources.find(isChartSource)?.kubeVersion ??
        this.workspace.settings.environments?.get(this.name)?.kubeVersion ??
        DEFAULT_KUBE_VERSION,
      definitionsOf: (group) =>
        (this.definitions.get(group) ?? [])
          .toSorted((a, b) => rank(a) - rank(b) || nameOf(a).localeCompare(nameOf(b), 'en'))
          .map(({ definition }) => definition),
    };
  }

  /** For each resource that several apps own, its owners by name. */
  shared(): Owned[][] {
    return [...this.owned.values()]
      .filter((namesakes) => namesakes.length > 1)
      .flatMap((namesakes) => {
        const hasNamespace = isNamespaced(namesakes[0]!, this.clusterOf(namesakes[0]!.plan));
        const byNamespace = new Map<string, Map<Plan, Owned>>();
        for (const each of namesakes.toSorted((a, b) =>
          a.plan.release.name.localeCompare(b.plan.release.name, 'en'),
        )) {
          remembered(byNamespace, hasNamespace ? each.namespace : '', () => new Map()).set(each.plan, each);
        }
        return [...byNamespace.values()].filter(({ size }) => size > 1).map((owners) => [...owners.values()]);
      });
  }

  private define(definitions: readonly Definition[], plan?: Plan): void {
    for (const definition of definitions)
      remembered(this.definitions, definition.group, () => []).push({ plan, definition });
  }
}
