import { ancestorsOf, isWithin, remembered, unlessFaulty } from '@nx-manifests/core';
import {
  createPlan,
  declarationOf,
  engineOf,
  inputMatcher,
  reachMatcher,
  signatureOf,
  type Plan,
} from '@nx-manifests/render';
import {
  isChartSource,
  SETTINGS_FILE,
  spellingsOf,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import type { ReleasePair } from './pair-releases';

/** These decide which folders are projects, and where remote charts come from. */
const FAR_REACHING_FILE = /(^|\/)(\.gitignore|\.nxignore|nx-manifests\.lock)$/;

/** Tells which pairs can render differently, given the files that differ. */
export class Affected {
  private readonly changed: ReadonlySet<string>;
  /** By file or folder, the changed files at or below it. */
  private readonly changedAt = new Map<string, string[]>();
  private readonly isLocal: boolean;
  private readonly doubtful = new Set<ReleasePair>();
  private readonly touchedFolders = new Map<string, boolean>();

  constructor(
    private readonly base: Workspace,
    private readonly work: Workspace,
    changed: readonly string[],
  ) {
    this.changed = new Set(changed);
    for (const path of changed) {
      for (const place of [path, ...ancestorsOf(path)])
        remembered(this.changedAt, place, () => []).push(path);
    }
    this.isLocal = !changed.some((path) => reachesFar(base, path) || reachesFar(work, path));
  }

  has(pair: ReleasePair): boolean {
    const { base = {}, work = {} } = pair;
    if (!base.release || !work.release)
      return !!(base.release ?? work.release) || base.skipReason !== work.skipReason;
    if (declarationOf(base.release) !== declarationOf(work.release)) return true;
    if (this.isLocal && !this.mayReach(work.release)) return false;
    const [old, current] = [createPlan(this.base, base.release), createPlan(this.work, work.release)];
    if (signatureOf(old) !== signatureOf(current) || this.readsChange(current) || this.readsChange(old))
      return true;
    if (this.reachesChange(current) || this.reachesChange(old)) this.doubtful.add(pair);
    return this.doubtful.has(pair);
  }

  /** Whether `has` took a pair only for files that no template seems to read. Its renders then decide. */
  isDoubtful(pair: ReleasePair): boolean {
    return this.doubtful.has(pair);
  }

  private reachesChange(plan: Plan): boolean {
    return plan.folders
      .flatMap(({ directory }) => this.changedAt.get(directory) ?? [])
      .some(reachMatcher(plan));
  }

  /**
   * Spares most releases their plans, which take most of the time. The work tree's side is enough: the base can only
   * come to read something else through a changed file that both sides read.
   */
  private mayReach({ sources }: Release): boolean {
    return sources.some((source) => {
      if (!isChartSource(source)) return true;
      const { folders, valuesPaths, files = [], globs = [] } = engineOf(source).reach(this.work, source);
      return (
        [...folders, ...globs].some(({ directory }) => this.isFolderTouched(directory)) ||
        [...valuesPaths.flatMap(spellingsOf), ...files].some((path) => this.isTouched(path))
      );
    });
  }

  private isFolderTouched(directory: string): boolean {
    return remembered(
      this.touchedFolders,
      directory,
      () =>
        this.isTouched(directory) ||
        this.work.survey(directory).links.some(({ target }) => this.changedAt.has(target)),
    );
  }

  private isTouched(path: string): boolean {
    return (
      this.changedAt.has(path) ||
      this.changedAt.has(unlessFaulty(() => this.work.files.realPath(path)) ?? '.')
    );
  }

  private readsChange({ inputs }: Plan): boolean {
    if (inputs.outside.some((place) => [...this.changed].some((path) => isWithin(path, place)))) return true;
    // Compiling globs is slow, so first check whether any changed file is under one of the plan's folders.
    const near = [...new Set(inputs.include.map(literalPart))].flatMap(
      (place) => this.changedAt.get(place) ?? [],
    );
    return near.length > 0 && near.some(inputMatcher(inputs));
  }
}

/** Whether a change at a path can alter a plan whose own folders and files are as they were. */
function reachesFar({ files, settings }: Workspace, path: string): boolean {
  return (
    path === SETTINGS_FILE ||
    FAR_REACHING_FILE.test(path) ||
    // Any chart may stand in for a dependency, and a mirror's folder may gain a better version.
    (settings.linkWorkspaceCharts && path.endsWith('Chart.yaml')) ||
    (settings.mirrors.length > 0 && /(Chart\.yaml|\.tgz)$/.test(path)) ||
    unlessFaulty(() => files.entry(path))?.target !== undefined
  );
}

/** The file that a glob names, or the deepest folder that holds all that it matches. */
function literalPart(glob: string): string {
  const special = glob.search(/[*?[\]{}()!+@\\]/);
  return special < 0 ? glob : posix.dirname(`${glob.slice(0, special)}_`);
}
