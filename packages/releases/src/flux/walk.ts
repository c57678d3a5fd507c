import { ancestorsOf, fingerprint, remembered, unlessFaulty } from '@nx-manifests/core';
import { isEncryptedResource } from '@nx-manifests/render';
import type { KustomizeSource } from '@nx-manifests/workspace';
import { ownCheckout, pathInCheckout } from '../declared/repositories';
import type { Root } from '../declared/root';
import {
  ancestorsOfApplied,
  fieldsOf,
  isOfKind,
  Needs,
  specOfKind,
  titleOf,
  type Applied,
  type Applier,
} from './applied';
import { EVERYTHING, type Builds } from './builds';
import type { Cluster, Context } from './context';
import { failedContent, type Content } from './drafts';
import { readCommonMetadata } from './edits';
import { sourceOfKustomization } from './kustomization';
import { ClusterObjects, type Reference } from './objects';
import type { Unknowns } from './unknowns';
import { Variables } from './variables';

export interface Kustomization {
  readonly context: Context;
  readonly applier: Applier;
  content: Content;
}

/** No repository nests this deep, unless each Kustomization makes up a new one. */
const MAX_DEPTH = 50;

/**
 * One pass over a cluster's Kustomizations, level by level. One may need an object that a later one applies, so a pass
 * falls back on what the pass before it found.
 */
export class Walk implements Cluster {
  /** Parents come before their children. */
  readonly kustomizations: Kustomization[] = [];
  readonly objects = new ClusterObjects();
  readonly helmReleases: Applied[] = [];
  /** Kustomizations that declare one of those above them. */
  readonly cycles: Applied[] = [];
  isComplete = true;
  private readonly answers: { reference: Reference; asker: Applier; texts: string }[] = [];
  /** How each Kustomization that applies itself has changed itself. */
  private readonly ownVersions = new Map<string, Applied>();
  private readonly seen = new Set<string>();

  constructor(
    readonly root: Root,
    readonly unknowns: Unknowns,
    private readonly builds: Builds,
    start: readonly Applied[],
    private previous?: Walk,
  ) {
    const declared = this.take(start);
    const waiting = appliedByOthers(root, declared);
    this.descend(declared.filter((each) => !waiting.includes(each)));
    this.descend(waiting.filter((each) => !this.objects.isSuperseded(each)));
  }

  find(reference: Reference, asker: Applier): Applied[] {
    const now = this.objects.find(reference, asker);
    const before = this.previous?.objects.find(reference, asker) ?? [];
    const isOwn = now[0]?.applier === asker && asker.role !== 'root';
    const found = isOwn || before.length === 0 || textsOf(now) === textsOf(before) ? now : before;
    this.answers.push({ reference, asker, texts: textsOf(found) });
    return found;
  }

  /** Ends the pass. Gives the name of something that it took to be other than it has turned out, if there is any. */
  finish(): string | undefined {
    const before = this.previous?.ownVersions;
    this.previous = undefined;
    const stale = this.answers.find(
      ({ reference, asker, texts }) => textsOf(this.objects.find(reference, asker)) !== texts,
    );
    if (stale) return `${stale.reference.kind} ${stale.reference.namespace}/${stale.reference.name}`;
    return [...this.ownVersions].find(
      ([title, { resource }]) => before?.get(title)?.resource.text !== resource.text,
    )?.[0];
  }

  /** Gives the Kustomizations among them. */
  private take(resources: readonly Applied[]): Applied[] {
    for (const applied of resources) this.objects.add(applied);
    const deployed = resources.filter(({ applier }) => applier.role !== 'setting');
    this.helmReleases.push(...deployed.filter((each) => isOfKind(each, 'HelmRelease')));
    return deployed.filter((each) => isOfKind(each, 'Kustomization'));
  }

  private descend(first: readonly Applied[]): void {
    for (let level = first; level.length > 0;) {
      const opened = level.filter((each) => this.isNew(each)).map((each) => this.open(each));
      this.kustomizations.push(...opened);
      this.builds.prepare(opened.flatMap(({ content }) => content.sources));
      level = opened.flatMap((each) => this.take(this.apply(each)));
    }
  }

  private isNew(applied: Applied): boolean {
    const title = titleOf(applied);
    const above = ancestorsOfApplied(applied);
    const first = above.find((each) => titleOf(each) === title);
    if (first && first === above[0]) {
      const isSound = !applied.fault && !this.unknowns.reasonIn(applied.resource.text);
      const differs = specText(applied) !== specText(first) || this.previous?.ownVersions.has(title);
      if (isSound && differs) this.ownVersions.set(title, applied);
      return false;
    }
    // It is no cycle if a Kustomization takes over the files from which the cluster started.
    const isTakenOver = first?.applier.role === 'root' && first.resource.source === applied.resource.source;
    if ((first && !isTakenOver) || above.length > MAX_DEPTH) this.cycles.push(applied);
    if (first || above.length > MAX_DEPTH || (above.length > MAX_DEPTH / 5 && this.cycles.length > 0))
      return false;
    const key = title + specText(applied);
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  private open(declared: Applied): Kustomization {
    const own = this.previous?.ownVersions.get(titleOf(declared));
    const applied = own ? { ...own, applier: declared.applier } : declared;
    const context = contextOf(this, applied);
    const applier: Applier = {
      role: 'kustomization',
      declaration: applied,
      needs: context.needs,
      files: [],
      secretFiles: [],
    };
    try {
      const spec = specOfKind(this.root.workspace, applied, 'Kustomization');
      const sources = [sourceOfKustomization(context, spec)];
      const commonMetadata = readCommonMetadata(spec.get('commonMetadata'));
      return { context, applier, content: { sources, inclusions: EVERYTHING, commonMetadata } };
    } catch (error) {
      return { context, applier, content: failedContent(error) };
    }
  }

  private apply(kustomization: Kustomization): Applied[] {
    const { context, applier, content } = kustomization;
    const [source] = content.sources as KustomizeSource[];
    if (!source) return [];
    const { plan, resources } = this.builds.of(source);
    applier.files = plan.files ?? [];
    applier.secretFiles = plan.secretFiles;
    context.needs.globs.push(...plan.inputs.include);
    if (!resources) {
      this.isComplete = false;
      const read = (file: string): string =>
        unlessFaulty(() => this.root.workspace.files.read(file))?.toString() ?? '';
      this.objects.addUnbuilt(context.applied, applier.files.map(read));
    }
    try {
      const variables = new Variables(
        context,
        fieldsOf(this.root.workspace, context.applied).get('spec').get('postBuild'),
      );
      const applied = (resources ?? []).map((resource) =>
        variables.apply(resource, applier, context.secrets),
      );
      if (resources?.some(isEncryptedResource) && variables.areActive)
        applier.fill = (resource) => variables.apply(resource, applier, context.secrets);
      const secrets = [...new Set(applied.flatMap((each) => each.secrets))];
      const used = variables.used && [...variables.used];
      kustomization.content = {
        ...content,
        substitutions: used && Object.fromEntries(used.sort(([a], [b]) => (a < b ? -1 : 1))),
        skipReason: used?.map(([, text]) => this.unknowns.reasonIn(text)).find(Boolean),
        ...(secrets.length > 0 && {
          maskedTexts: secrets,
          whyUncached: 'values from a Secret are filled into it',
        }),
      };
      return applied;
    } catch (error) {
      kustomization.content = failedContent(error);
      return [];
    }
  }
}

/** The root's Kustomizations whose file is in the folder of another. They wait for that one, since it may patch them. */
function appliedByOthers(root: Root, declared: readonly Applied[]): Applied[] {
  const { workspace } = root;
  const byFolder = new Map<string, Applied[]>();
  for (const each of declared) {
    const path = unlessFaulty(() => fieldsOf(workspace, each).get('spec').get('path').text());
    if (path)
      remembered(byFolder, pathInCheckout(root, ownCheckout(workspace), `./${path}`), () => []).push(each);
  }
  const outerOf = ({ resource }: Applied): Applied[] =>
    ancestorsOf(resource.source).flatMap((folder) => byFolder.get(folder) ?? []);
  return declared.filter((each) => outerOf(each).some((other) => !outerOf(other).includes(each)));
}

export function contextOf(cluster: Cluster, applied: Applied): Context {
  const { root, unknowns } = cluster;
  const find: Cluster['find'] = (reference, asker) => cluster.find(reference, asker);
  return { root, unknowns, find, applied, needs: new Needs(), secrets: [...applied.secrets] };
}

function textsOf(found: readonly Applied[]): string {
  return found
    .map(({ resource, secrets, fault }) => `${resource.text}${secrets.length > 0}${fault?.message}`)
    .join();
}

function specText({ resource }: Applied): string {
  return fingerprint(resource.data().get('spec') ?? null);
}
