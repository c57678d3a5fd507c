import { diagnosticOfAny, type Diagnostic } from '@nx-manifests/core';
import type { ByteString } from '@nx-manifests/helm';
import { labelOf, type Overrides, type Workspace } from '@nx-manifests/workspace';
import { join } from 'node:path';
import { keptOrRendered } from './kept-renderings';
import type { FolderChanges } from './output/compare';
import { deliver, type Delivery, type Receipt } from './output/deliver';
import { folderContent, outputFilesOf } from './output/output-files';
import type { Plan } from './plan/plan';
import { concerns, type WorkspaceWarning } from './plan/workspace-warning';

export interface OutputOptions {
  /** `check` compares with the output on disk; `return` gives the files to the caller. Neither writes. */
  readonly mode: 'write' | 'check' | 'return';
  readonly overrides?: Overrides;
  /** Whether a warning fails the render, before anything is written. */
  readonly strict?: boolean;
  /** Whether Nx will cache the output. */
  readonly isCached?: boolean;
  /** Each render takes those that concern it as its own, so that they fail it like any other. */
  readonly workspaceWarnings?: readonly WorkspaceWarning[];
}

/** What became of one app in one environment. Plain data, so it can cross threads. */
export interface Outcome {
  readonly app: string;
  readonly environment: string;
  readonly label: string;
  readonly outputDirectory: string;
  readonly warnings: readonly Diagnostic[];
  readonly error?: Diagnostic;
  readonly resourceCount: number;
  /** In the modes `write` and `check`. */
  readonly changes?: FolderChanges;
  /** In the mode `return`, in the order of installation. */
  readonly files?: ReadonlyMap<string, ByteString>;
}

/** A render that has not touched the disk yet. */
export interface Prepared {
  readonly outcome: Outcome;
  /** Absent after a failure, and in the mode `return`. */
  readonly delivery?: Delivery;
}

/** Never throws, so that one broken app does not stop the others. A failed render leaves the last output. */
export function renderRelease(workspace: Workspace, plan: Plan, options: OutputOptions): Outcome {
  return deliverNow(prepareRelease(workspace, plan, options));
}

export function deliverNow(prepared: Prepared): Outcome {
  return outcomeOf(prepared, prepared.delivery && deliver(prepared.delivery));
}

export function outcomeOf({ outcome }: Prepared, receipt: Receipt | undefined): Outcome {
  if (!receipt) return outcome;
  return { ...outcome, ...receipt, ...('error' in receipt && { warnings: [], resourceCount: 0 }) };
}

export function prepareRelease(
  workspace: Workspace,
  plan: Plan,
  { mode, overrides, strict, isCached, workspaceWarnings = [] }: OutputOptions,
): Prepared {
  const { release, outputDirectory } = plan;
  const subject = {
    app: release.name,
    environment: release.environment,
    label: labelOf(release),
    outputDirectory,
  };
  try {
    const { resources, warnings: own } = keptOrRendered(workspace, plan, { overrides, isCached });
    const warnings = [...workspaceWarnings.filter((warning) => concerns(warning, plan)), ...own];
    const rendered = { ...subject, warnings, resourceCount: resources.length };
    const raised = warnings.find(({ severity }) => severity === 'error');
    if (raised)
      return {
        outcome: { ...rendered, warnings: warnings.filter((other) => other !== raised), error: raised },
      };
    if (strict && warnings.length > 0) {
      const message = 'there are warnings, and --strict makes them fail';
      return { outcome: { ...rendered, error: { code: 'strict', message } } };
    }
    const files = outputFilesOf(release, resources);
    if (mode === 'return') return { outcome: { ...rendered, files } };
    const directory = join(workspace.root, outputDirectory);
    return { outcome: rendered, delivery: { mode, directory, files: folderContent(release, files) } };
  } catch (error) {
    return { outcome: { ...subject, warnings: [], resourceCount: 0, error: diagnosticOfAny(error) } };
  }
}
