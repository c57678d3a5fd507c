import { fieldAt, fingerprint, groupOf, remembered, scalarText, type Resource } from '@nx-manifests/core';
import { namespaceOf, type Applied, type Applier } from './applied';

export interface Reference {
  readonly kind: string;
  readonly namespace: string;
  readonly name: string;
}

const SOURCE_GROUPS = ['source.toolkit.fluxcd.io', 'source.extensions.fluxcd.io'];
/** Controllers make a Secret from each of these, with the name at this path or else with the resource's own. */
const SECRET_MAKERS = new Map([
  ['ExternalSecret', ['spec', 'target', 'name']],
  ['SealedSecret', ['spec', 'template', 'metadata', 'name']],
  ['Certificate', ['spec', 'secretName']],
  ['OnePasswordItem', ['metadata', 'name']],
  ['VaultStaticSecret', ['spec', 'destination', 'name']],
]);

/** The objects in one cluster that Kustomizations and HelmReleases can refer to. */
export class ClusterObjects {
  private readonly byName = new Map<string, Applied[]>();
  private readonly appliedFiles = new Set<string>();
  private readonly unbuilt = new Map<Applied, readonly string[]>();

  /** For a Kustomization whose build fails. The kind `unbuilt` finds it by the names that its files seem to define. */
  addUnbuilt(declaration: Applied, fileTexts: readonly string[]): void {
    const defining = fileTexts.filter((text) =>
      /^(kind: *["']?(ConfigMap|Secret)\b|\w+Generator:)/m.test(text),
    );
    this.unbuilt.set(
      declaration,
      defining.flatMap((text) => text.match(/(?<=\bname: *["']?)[\w.-]+/g) ?? []),
    );
  }

  add(applied: Applied): void {
    const { resource, applier } = applied;
    if (applier.role === 'kustomization') this.appliedFiles.add(resource.source);
    const key = keyOf(resource);
    if (key) remembered(this.byName, key, () => []).push(applied);
  }

  /** A file in the root's folder that a Kustomization applies counts only as that Kustomization applies it. */
  isSuperseded({ resource, applier }: Applied): boolean {
    return applier.role === 'root' && this.appliedFiles.has(resource.source);
  }

  /** The settings win, and then the asker's own Kustomization. More than one result means that they disagree. */
  find({ kind, namespace, name }: Reference, asker: Applier): Applied[] {
    if (kind === 'unbuilt')
      return [...this.unbuilt].flatMap(([each, names]) => (names.includes(name) ? each : []));
    const named = (this.byName.get(`${kind}/${name}`) ?? []).filter(
      (each) => (!each.resource.namespace || namespaceOf(each) === namespace) && !this.isSuperseded(each),
    );
    if (kind === 'ArtifactGenerator') return named;
    const winner =
      named.findLast(({ applier }) => applier.role === 'setting') ??
      named.find(({ applier }) => applier === asker);
    if (winner || named.length < 2) return winner ? [winner] : named;
    const contents = named.map(contentOf);
    return named.filter((_, index) => contents.indexOf(contents[index]!) === index);
  }
}

/** All generators of a namespace are found under the empty name, and a Secret's maker under the kind `maker`. */
function keyOf(resource: Resource): string | undefined {
  const { kind, name } = resource;
  const madeName = SECRET_MAKERS.get(kind);
  if (madeName) return `maker/${scalarText(fieldAt(resource.data(), ...madeName)) ?? name}`;
  if (SOURCE_GROUPS.includes(groupOf(resource))) return `${kind}/${kind === 'ArtifactGenerator' ? '' : name}`;
  return resource.apiVersion === 'v1' && (kind === 'ConfigMap' || kind === 'Secret')
    ? `${kind}/${name}`
    : undefined;
}

function contentOf({ resource }: Applied): string {
  const paths = [
    ['data'],
    ['stringData'],
    ...['url', 'ref', 'chart', 'version', 'sourceRef'].map((key) => ['spec', key]),
  ];
  return fingerprint(paths.map((path) => fieldAt(resource.data(), ...path) ?? null));
}
