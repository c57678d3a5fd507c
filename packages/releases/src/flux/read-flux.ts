import { once, unlessFaulty } from '@nx-manifests/core';
import { renderSources } from '@nx-manifests/render';
import { escapeGlob, globIn, type ReleaseSource } from '@nx-manifests/workspace';
import { NOTHING, type Declared } from '../declared/draft';
import type { Root } from '../declared/root';
import { Needs, type Applied, type Applier } from './applied';
import { Builds, EVERYTHING } from './builds';
import { inClusterFiles, type Context } from './context';
import { nestingFault, waitingCycles, waitingFault } from './cycles';
import { draftOf, failedContent, type Content } from './drafts';
import { readHelmRelease } from './helm-release';
import { fluxSource } from './kustomization';
import { Unknowns } from './unknowns';
import { contextOf, Walk } from './walk';

/** Each pass settles at least one more step of a chain of objects that need each other. */
const MAX_PASSES = 20;

/** Declares a cluster's folder, its Kustomizations to any depth, and their HelmReleases. */
export function readFlux(root: Root): void {
  const { workspace, path } = root;
  const builds = new Builds(root);
  const source: ReleaseSource = workspace.files.isFile(path)
    ? { engine: 'directory', directory: path }
    : fluxSource(path);
  const [folder, settings] = [newApplier('root'), newApplier('setting')];
  const start = [...readInCluster(root, builds, settings), ...resourcesOf(root, builds, source, folder)];
  const walk = settledWalk(root, builds, start);
  if (!walk.isComplete) root.isComplete = false;

  const declaredBy = new Map<Applier, Declared>();
  // The Kustomization that `flux bootstrap` writes applies the root's folder itself, and so stands for the root.
  const isApplied = walk.kustomizations.some(({ content }) =>
    content.sources.some((each) => each.engine === 'kustomize' && !each.copies && each.directory === path),
  );
  const helmReleases = walk.helmReleases.filter((each) => !walk.objects.isSuperseded(each));
  // A walk that never settled has declared the root already, with that fault.
  if (!isApplied && root.declared.length === 0) {
    const isEmpty = root.isComplete && walk.kustomizations.length + helmReleases.length === 0;
    const message = `${path} holds no Kustomization and no HelmRelease`;
    const warnings = isEmpty
      ? [{ code: 'unused-setting', message, location: root.settings.location } as const]
      : undefined;
    declaredBy.set(
      folder,
      root.declareSelf(() => ({ sources: [source], inclusions: EVERYTHING, warnings })),
    );
  }

  const cycles = waitingCycles(workspace, [
    ...walk.kustomizations.map(({ context }) => context.applied),
    ...helmReleases,
  ]);
  const anywhere = once(() => topFolders([folder, ...walk.kustomizations.map(({ applier }) => applier)]));
  function declare(context: Context, content: Content, suffix?: string): Declared {
    const { applied, needs } = context;
    const cycle = cycles.get(applied);
    for (const { applier } of cycle ?? []) needs.suppliers.add(applier);
    const parent = declaredBy.get(applied.applier);
    const globs = [...settings.needs.globs, ...globsOf(needs, applied.applier, anywhere)];
    const outcome = cycle ? { ...NOTHING, fault: waitingFault(workspace, cycle) } : content;
    return root.declare(draftOf(context, { ...outcome, suffix, parent, globs }));
  }
  for (const { context, applier, content } of walk.kustomizations)
    declaredBy.set(applier, declare(context, content, '-kustomization'));
  for (const applied of walk.cycles)
    declare(
      contextOf(walk, applied),
      { ...NOTHING, fault: nestingFault(workspace, applied) },
      '-kustomization-cycle',
    );
  for (const applied of helmReleases) {
    const context = contextOf(walk, applied);
    declare(context, contentOfHelmRelease(context));
  }
}

function newApplier(role: Applier['role']): Applier {
  return { role, needs: new Needs(), files: [], secretFiles: [] };
}

function resourcesOf(root: Root, builds: Builds, source: ReleaseSource, applier: Applier): Applied[] {
  const { plan, resources } = builds.of(source);
  applier.needs.globs.push(...plan.inputs.include);
  applier.files = [...applier.files, ...(plan.files ?? [])];
  applier.secretFiles = [...applier.secretFiles, ...plan.secretFiles];
  // These files have no release of their own to report a fault.
  if (!resources && applier.role === 'setting') renderSources(root.workspace, plan);
  if (!resources) root.isComplete = false;
  return (resources ?? []).map((resource) => ({ resource, applier, secrets: [] }));
}

/** A file may be absent, as a git-ignored one is in CI. The releases that need it are then skipped. */
function readInCluster(root: Root, builds: Builds, applier: Applier): Applied[] {
  return inClusterFiles(root).flatMap((path) => {
    applier.needs.globs.push(escapeGlob(path));
    if (!unlessFaulty(() => root.workspace.files.entry(path))) return [];
    return resourcesOf(root, builds, { engine: 'directory', directory: path }, applier);
  });
}

function settledWalk(root: Root, builds: Builds, start: readonly Applied[]): Walk {
  const unknowns = new Unknowns();
  for (let pass = 1, previous: Walk | undefined; ; pass++) {
    const walk: Walk = new Walk(root, unknowns, builds, start, previous);
    const unsettled = walk.finish();
    if (unsettled === undefined) return walk;
    if (pass < MAX_PASSES) {
      previous = walk;
      continue;
    }
    const message = `the ${unsettled} depends on itself, and changes each time that it is applied`;
    root.fail({ code: 'declaration-cycle', message, location: root.settings.location });
    return walk;
  }
}

function contentOfHelmRelease(context: Context): Content {
  try {
    return readHelmRelease(context);
  } catch (error) {
    return failedContent(error);
  }
}

/** The files of all that a declaration depends on, however far. */
function globsOf(own: Needs, holder: Applier, anywhere: () => readonly string[]): string[] {
  const all = new Set([own, holder.needs]);
  const appliers = new Set([holder, ...own.suppliers]);
  for (const { needs, declaration } of appliers) {
    all.add(needs);
    for (const next of [...needs.suppliers, ...(declaration ? [declaration.applier] : [])])
      appliers.add(next);
  }
  return [...all].flatMap(({ globs, isOpen }) => (isOpen ? [...globs, ...anywhere()] : globs));
}

/** A few globs that cover all that any of them reads. */
function topFolders(appliers: readonly Applier[]): string[] {
  const globs = appliers.flatMap(({ needs }) => needs.globs);
  return [
    ...new Set(globs.map((glob) => (/^[\w.-]+\//.test(glob) ? globIn(glob.split('/')[0]!, '**/*') : glob))),
  ];
}
