import { STRING_MAP, TypedMap } from '@nx-manifests/gotemplate';
import { toBytes, type Dict } from '@nx-manifests/helm';
import type { Release } from '@nx-manifests/workspace';
import type { Inputs } from '../context/inputs';
import { scopeOf } from '../state/environment';
import type { State } from '../state/load-state';
import type { Scope } from '../template/render';
import { Struct } from '../template/struct';
import type { Node } from '../yaml/node';

/** One release of a helmfile, while it is read. */
export interface ReleaseContext {
  readonly inputs: Inputs;
  readonly state: State;
  readonly release: Node;
}

export type Content = Pick<
  Release,
  'namespace' | 'sources' | 'inclusions' | 'filledNamespace' | 'postRenderers'
>;

export function warnIgnored({ inputs }: ReleaseContext, { location }: Node, message: string): void {
  inputs.root.warnings.push({ code: 'ignored-field', message, location });
}

/** What the templates of a release see. `values` replaces the helmfile's own. */
export function releaseScope({ inputs, state, release }: ReleaseContext, values?: () => Dict): Scope {
  const textOf = (node: Node, key: string): string => toBytes(node.get(key).rawText());
  const labels = [...release.get('labels').entries()].map(
    ([key, label]) => [toBytes(key), toBytes(label.rawText())] as const,
  );
  const { fields } = state;
  const Release = new Struct('state.releaseTemplateDataRelease', {
    Name: textOf(release, 'name'),
    Namespace: textOf(release, 'namespace'),
    Labels: new TypedMap(STRING_MAP, labels),
    Chart: textOf(release, 'chart'),
    ChartVersion: textOf(release, 'version'),
    KubeContext: textOf(release, 'kubeContext') || textOf(fields.get('helmDefaults'), 'kubeContext'),
  });
  const [KubeContext, Namespace, Chart] = ['kubeContext', 'namespace', 'chart'].map((key) =>
    textOf(fields, key),
  );
  return scopeOf(inputs, state.environment, { Release, KubeContext, Namespace, Chart }, values);
}
