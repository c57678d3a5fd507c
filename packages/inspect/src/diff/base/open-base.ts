import { DiagnosticError, diagnosticOf, toWorkspacePath } from '@nx-manifests/core';
import { Workspace, WorkspaceFiles } from '@nx-manifests/workspace';
import { mkdirSync } from 'node:fs';
import { isNewDependency } from './archives';
import { BaseDisk } from './base-disk';
import type { Snapshot } from './snapshot';

/** The workspace as it was at a snapshot's commit. */
export class Base {
  readonly disk: BaseDisk;
  private readonly root: string;

  constructor(snapshot: Snapshot, work: Workspace) {
    // What the base declares decides which downloads it gets, so that is read from a disk that holds none back.
    const unfiltered = new BaseDisk(snapshot, () => false);
    this.root = unfiltered.mounted(work.root);
    mkdirSync(this.root, { recursive: true });
    const declared = new WorkspaceFiles(this.root, true, unfiltered);
    this.disk = new BaseDisk(snapshot, (absolute) => {
      const path = toWorkspacePath(work.root, absolute);
      return path === work.settings.output || isNewDependency(path, declared, work.files);
    });
  }

  /** It has no projects if it did not exist. */
  open(): Workspace {
    try {
      return new Workspace(this.root, { files: new WorkspaceFiles(this.root, true, this.disk) });
    } catch (error) {
      const diagnostic = diagnosticOf(error);
      throw new DiagnosticError({ ...diagnostic, message: `at the base: ${diagnostic.message}` });
    }
  }
}
