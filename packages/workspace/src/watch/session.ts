import type { Diagnostic } from '@nx-manifests/helm';
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { TOOL_FOLDERS } from '../discovery/find-projects';
import { diagnosticOfAny, unlessFaulty, UsageError } from '../error';
import type { FileChange } from '../files/listing';
import { childPath, isWithin } from '../files/paths';
import { WorkspaceFiles } from '../files/workspace-files';
import { tidyOutput } from '../output/leftovers';
import type { Plan } from '../plan/plan';
import { signatureOf } from '../plan/signature';
import { renderPair, type Outcome, type PairOptions } from '../render-pair';
import { givenFiles } from '../render/overrides';
import { selectPlans, type Selection } from '../select';
import { Workspace } from '../workspace';
import { touchedBy } from './touched';

export type WatchEvent =
  | {
      readonly kind: 'rendered';
      readonly outcome: Outcome;
      readonly milliseconds: number;
      readonly isFirst: boolean;
    }
  | { readonly kind: 'removed'; readonly directory: string }
  /** Nothing can be rendered until it is mended. */
  | { readonly kind: 'fault'; readonly diagnostic: Diagnostic };

/** What a render is given besides its plan, by environment. */
export type GivenOptions = ReadonlyMap<string, Omit<PairOptions, 'mode'>>;

/** These decide which projects there are and what they use. */
const DEFINING_FILE = /(^|\/)(Chart\.yaml|requirements\.yaml|nx-manifests\.ya?ml|\.gitignore|\.nxignore)$/i;

/** Keeps a workspace's output in step with its files. It is told when to look, and finds out itself what changed. */
export class WatchSession {
  readonly files: WorkspaceFiles;
  private workspace?: Workspace;
  /** The last plan of each render, by its output folder. */
  private plans = new Map<string, Plan>();
  private readonly failed = new Set<string>();
  /** Changes wait here while the workspace has a fault. */
  private pending: FileChange[] = [];
  private isFirst = true;

  constructor(
    root: string,
    private readonly selection: Selection,
    private readonly report: (event: WatchEvent) => void,
    private readonly signal?: AbortSignal,
    private readonly leftOut?: readonly string[],
    private readonly given?: GivenOptions,
  ) {
    this.files = new WorkspaceFiles(root);
  }

  foldersRead(): string[] {
    return this.files.foldersRead().filter((folder) => !this.isOutput(folder));
  }

  /** Renders what has changed, among `suspects` or else anywhere. */
  async update(suspects?: readonly string[]): Promise<void> {
    const found = this.files.refresh(suspects);
    // When folders come or go, single paths tell too little.
    if (suspects && found.some(({ kind }) => kind === 'folder')) found.push(...this.files.refresh());
    const changes = found.filter(({ path }) => !this.isOutput(path));
    const retries = this.failedPlansReading(suspects ?? []);
    if (changes.length + retries.length === 0 && !this.isFirst) return;
    this.pending.push(...changes);
    try {
      const due = new Set([...retries, ...this.replan()].map((plan) => plan.outputDirectory));
      await this.render([...due].flatMap((directory) => this.plans.get(directory) ?? []));
    } catch (error) {
      if (this.isFirst && error instanceof UsageError) throw error;
      this.report({ kind: 'fault', diagnostic: diagnosticOfAny(error) });
    }
    this.isFirst = false;
  }

  /** A failure need not lie in a file's content: a disk may have been full. Any save tries again. */
  private failedPlansReading(paths: readonly string[]): Plan[] {
    if (this.pending.length > 0) return [];
    return [...this.failed]
      .flatMap((directory) => this.plans.get(directory) ?? [])
      .filter(this.readersOf(paths));
  }

  /** `places`: the changed files and folders, also those that no plan has among its sources. */
  private readersOf(paths: readonly string[], places: readonly string[] = paths): (plan: Plan) => boolean {
    const isInput = touchedBy(paths);
    return (plan) =>
      isInput(plan) ||
      givenFiles(this.given?.get(plan.environment.name)?.overrides ?? {}).some((file) =>
        places.some((path) => isWithin(file, path)),
      );
  }

  /** Brings the plans up to date, and gives those that must be rendered. */
  private replan(): Plan[] {
    const changes = this.pending;
    const isRearranged = changes.some(({ kind, path }) => kind === 'folder' || DEFINING_FILE.test(path));
    for (const { path } of changes) this.workspace?.forget(path);
    if (isRearranged) this.workspace?.rediscover();
    const workspace = (this.workspace ??= new Workspace(this.files.root, {
      files: this.files,
      leftOut: this.leftOut,
    }));
    const paths = changes.flatMap((change) => this.filesOf(change));
    const exists = (path: string): boolean => unlessFaulty(() => this.files.isFile(path)) ?? false;
    // A plan is exact for the files that exist when it is made, so a removed file is judged by the last one.
    const isTouched = this.readersOf(
      paths.filter(exists),
      changes.map(({ path }) => path),
    );
    const hasLost = touchedBy(paths.filter((path) => !exists(path)));

    // An edit can change only the plans that read the file. A new file may add an environment to any app.
    const isEditOnly =
      this.plans.size > 0 && !isRearranged && changes.every(({ kind }) => kind === 'content');
    const before = this.plans;
    const plans = isEditOnly
      ? [...before.values()].map((plan) =>
          isTouched(plan) ? workspace.plan(plan.app, plan.environment) : plan,
        )
      : selectPlans(workspace, this.selection);
    if (!isEditOnly)
      for (const directory of tidyOutput(workspace, this.selection))
        this.report({ kind: 'removed', directory });
    this.plans = new Map(plans.map((plan) => [plan.outputDirectory, plan]));
    // Later, these plans must tell what their inputs were now.
    for (const plan of plans) void plan.inputs;
    this.pending = [];
    return plans.filter((plan) => {
      const last = before.get(plan.outputDirectory);
      if (last === plan) return false;
      return (
        !last || isEditOnly || hasLost(last) || isTouched(plan) || signatureOf(last) !== signatureOf(plan)
      );
    });
  }

  private async render(plans: readonly Plan[]): Promise<void> {
    for (const plan of plans) {
      if (this.signal?.aborted) return;
      const start = performance.now();
      const outcome = renderPair(this.workspace!, plan, {
        ...this.given?.get(plan.environment.name),
        mode: 'write',
      });
      this.failed[outcome.error ? 'add' : 'delete'](plan.outputDirectory);
      this.report({
        kind: 'rendered',
        outcome,
        milliseconds: performance.now() - start,
        isFirst: this.isFirst,
      });
      // Lets Ctrl-C through.
      await setImmediate();
    }
  }

  /** The files in a new folder count one by one, if it lies where some render reads. */
  private filesOf({ path, kind }: FileChange): string[] {
    if (kind !== 'folder') return [path];
    const isRead = [...this.plans.values()].some(({ sources }) =>
      sources.some(({ directory }) => isWithin(path, directory) || isWithin(directory, path)),
    );
    return isRead ? this.filesBelow(path) : [];
  }

  private filesBelow(directory: string): string[] {
    if (TOOL_FOLDERS.has(posix.basename(directory)) || this.isOutput(directory)) return [];
    const entries = unlessFaulty(() => this.files.list(directory));
    // A link to a file is not listed, and is itself what changed.
    if (!entries) return this.files.isFile(directory) ? [directory] : [];
    return entries.flatMap(({ name }) => this.filesBelow(childPath(directory, name)));
  }

  private isOutput(path: string): boolean {
    return !!this.workspace && isWithin(path, this.workspace.settings.output);
  }
}
