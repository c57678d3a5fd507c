import {
  childPath,
  diagnosticOfAny,
  isWithin,
  unlessFaulty,
  UsageError,
  type Diagnostic,
} from '@nx-manifests/core';
import {
  commandWarnings,
  selectPlans,
  skippedWarnings,
  tidyOutput,
  workspaceWarnings,
  type Selection,
} from '@nx-manifests/releases';
import {
  createPlan,
  hasChanges,
  reachMatcher,
  renderRelease,
  signatureOf,
  type Outcome,
  type OutputOptions,
  type Plan,
} from '@nx-manifests/render';
import {
  givenFiles,
  TOOL_FOLDERS,
  Workspace,
  WorkspaceFiles,
  type FileChange,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { touchedBy, touchesDeclaration } from './touched';

export type WatchEvent =
  | {
      readonly kind: 'rendered';
      readonly outcome: Outcome;
      readonly milliseconds: number;
      readonly isFirst: boolean;
    }
  | { readonly kind: 'removed'; readonly directory: string }
  /** Warnings about files and settings that no render uses. */
  | { readonly kind: 'warnings'; readonly warnings: readonly Diagnostic[] }
  /** An error that stops all rendering until it is fixed. */
  | { readonly kind: 'fault'; readonly diagnostic: Diagnostic };

/** What a render is given besides its plan, by environment. */
export type GivenOptions = ReadonlyMap<string, Omit<OutputOptions, 'mode'>>;

/** These decide which projects there are and what they use. */
const DEFINING_FILE =
  /(^|\/)(Chart\.yaml|requirements\.yaml|nx-manifests\.(ya?ml|lock)|\.gitignore|\.nxignore)$|\.tgz$/i;

/**
 * Keeps a workspace's output up to date. On each `update`, it compares the files with the disk to find
 * changes.
 */
export class WatchSession {
  readonly files: WorkspaceFiles;
  private workspace?: Workspace;
  /** The last plan of each render, by its output folder. */
  private plans = new Map<string, Plan>();
  private readonly failed = new Set<string>();
  /** Changes wait here while the workspace has a fault. */
  private pending: FileChange[] = [];
  private isFirst = true;
  /** Whether a file has been edited since the deployers' files were last read. */
  private isCatalogStale = false;
  private lastSkipped = '';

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

  /** Renders what has changed. Checks only the paths in `suspects`, or all files if it is absent. */
  async update(suspects?: readonly string[]): Promise<void> {
    const found = this.files.refresh(suspects);
    // A folder was added or removed, so files other than the reported paths may have changed too.
    if (suspects && found.some(({ kind }) => kind === 'folder')) found.push(...this.files.refresh());
    const changes = found.filter(({ path }) => !this.isOutput(path));
    const retries = this.failedPlansReading(suspects ?? []);
    const isSweep = suspects === undefined;
    if (changes.length + retries.length === 0 && !this.isFirst && !(isSweep && this.isCatalogStale)) return;
    this.pending.push(...changes);
    try {
      const paths = this.pending.flatMap((change) => this.filesOf(change));
      const due = new Set([...retries, ...this.replan(isSweep)].map((plan) => plan.outputDirectory));
      await this.render([...due].flatMap((directory) => this.plans.get(directory) ?? []));
      // No template seems to read these files, but only a render can tell.
      const others = [...this.plans.values()].filter(({ outputDirectory }) => !due.has(outputDirectory));
      await this.render(
        others.filter((plan) => paths.some(reachMatcher(plan))),
        true,
      );
    } catch (error) {
      if (this.isFirst && error instanceof UsageError) throw error;
      this.report({ kind: 'fault', diagnostic: diagnosticOfAny(error) });
    }
    this.isFirst = false;
  }

  /**
   * Any save of an input retries a failed render, even with the same content: the disk may have been full.
   */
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
      givenFiles(this.given?.get(plan.release.environment)?.overrides ?? {}).some((file) =>
        places.some((path) => isWithin(file, path)),
      );
  }

  /** Brings the plans up to date, and gives those that must be rendered. */
  private replan(isSweep: boolean): Plan[] {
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
    // A plan's inputs cover the files that existed when it was made, so check removed files against the old
    // plan.
    const isTouched = this.readersOf(
      paths.filter(exists),
      changes.map(({ path }) => path),
    );
    const hasLost = touchedBy(paths.filter((path) => !exists(path)));

    // An edit can change only the plans that read the file. A new file may add an environment to any app.
    const hasOnlyEdits =
      this.plans.size > 0 && !isRearranged && changes.every(({ kind }) => kind === 'content');
    // With `releases`, an edit anywhere may declare a release, as when a template comes to write an Application. Only
    // the files that are known to declare some hold up the render. For the others, the sweep that follows finds out.
    const hasRoots = workspace.settings.releases.length > 0;
    const isEditOnly =
      hasOnlyEdits && !(hasRoots && (isSweep || touchesDeclaration(paths, this.plans.values())));
    this.isCatalogStale = hasRoots && isEditOnly;
    const before = this.plans;
    const plans = isEditOnly
      ? [...before.values()].map((plan) => (isTouched(plan) ? createPlan(workspace, plan.release) : plan))
      : selectPlans(workspace, this.selection);
    if (!isEditOnly)
      for (const directory of tidyOutput(workspace, this.selection))
        this.report({ kind: 'removed', directory });
    if (!isEditOnly) this.reportUnused(workspace, hasOnlyEdits);
    this.plans = new Map(plans.map((plan) => [plan.outputDirectory, plan]));
    // `inputs` is lazy. Compute it now, so that it describes the files as they are before the next change.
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

  /** Edits alone can change only which releases are skipped, so nothing else is repeated after them. */
  private reportUnused(workspace: Workspace, hasOnlyEdits: boolean): void {
    const skipped = JSON.stringify(
      skippedWarnings(workspace, this.selection).map(({ message, notes }) => [message, notes]),
    );
    if (hasOnlyEdits && skipped === this.lastSkipped) return;
    this.lastSkipped = skipped;
    const warnings = this.given
      ? workspaceWarnings(workspace, this.selection)
      : commandWarnings(workspace, this.selection, {});
    if (warnings.length > 0) this.report({ kind: 'warnings', warnings });
  }

  /** With `isDoubtful`, a render that changes nothing is not reported. */
  private async render(plans: readonly Plan[], isDoubtful = false): Promise<void> {
    for (const plan of plans) {
      if (this.signal?.aborted) return;
      const start = performance.now();
      const outcome = renderRelease(this.workspace!, plan, {
        ...this.given?.get(plan.release.environment),
        mode: 'write',
      });
      const { error, changes } = outcome;
      const isNews = !!error !== this.failed.has(plan.outputDirectory) || (changes && hasChanges(changes));
      this.failed[error ? 'add' : 'delete'](plan.outputDirectory);
      if (isNews || !isDoubtful)
        this.report({
          kind: 'rendered',
          outcome,
          milliseconds: performance.now() - start,
          isFirst: this.isFirst,
        });
      // Yield to the event loop, so that Ctrl-C is handled.
      await setImmediate();
    }
  }

  /** Expands a new folder into its files, if some render reads from that location. */
  private filesOf({ path, kind }: FileChange): string[] {
    if (kind !== 'folder') return [path];
    const isRead = [...this.plans.values()].some(
      ({ folders, globs = [], files = [] }) =>
        [...folders, ...globs].some(
          ({ directory }) => isWithin(path, directory) || isWithin(directory, path),
        ) || files.some((file) => isWithin(file, path)),
    );
    return isRead ? this.filesBelow(path) : [];
  }

  private filesBelow(directory: string): string[] {
    if (TOOL_FOLDERS.has(posix.basename(directory)) || this.isOutput(directory)) return [];
    const entries = unlessFaulty(() => this.files.list(directory));
    // A symbolic link to a file has no entries, so the link itself is the change.
    if (!entries) return this.files.isFile(directory) ? [directory] : [];
    return entries.flatMap(({ name }) => this.filesBelow(childPath(directory, name)));
  }

  private isOutput(path: string): boolean {
    return !!this.workspace && isWithin(path, this.workspace.settings.output);
  }
}
