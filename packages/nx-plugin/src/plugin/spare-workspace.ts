import { Workspace, type WorkspaceFiles } from '@nx-manifests/workspace';
import { candidatesAmong } from './infer';
import { RecordedFiles } from './recorded-files';

let spare: Workspace | WorkspaceFiles | undefined;

/** Keeps what this command has read already for the end of its run, which would otherwise read it all again. */
export function leaveForAfterTasks(read: Workspace | WorkspaceFiles | undefined): void {
  spare = read;
}

export function takeWorkspace(root: string, configFiles: readonly string[]): Workspace {
  const read = spare;
  spare = undefined;
  return read instanceof Workspace
    ? read
    : new Workspace(root, {
        files: read ?? new RecordedFiles(root),
        candidates: candidatesAmong(configFiles),
      });
}
