import { childPath, once, remembered } from '@nx-manifests/core';
import { parseHelmignore } from '@nx-manifests/helm';
import type { Workspace } from '@nx-manifests/workspace';
import { factsOfFile, type TemplateFacts } from './template-facts';

/** A chart's folder as Helm would list it. Apps that use one library share its scan. */
export interface FolderScan {
  /** Its files' paths within the folder. */
  readonly names: readonly string[];
  /** What its `.helmignore` leaves out. */
  readonly ignored: readonly { readonly path: string; readonly isDirectory: boolean }[];
  /** Reads the templates on first use, those in `charts/` too. */
  templates(): readonly TemplateFacts[];
}

const TEMPLATE = /^(charts\/[^/]+\/)*templates\//;

// Keyed by the folder's survey, which lasts until one of its files changes.
const scans = new WeakMap<object, FolderScan>();

export function scanFolder(workspace: Workspace, directory: string): FolderScan {
  return remembered(scans, workspace.survey(directory), () => scan(workspace, directory));
}

function scan(workspace: Workspace, directory: string): FolderScan {
  const { files } = workspace;
  const ignoreFile = childPath(directory, '.helmignore');
  const isIgnored = parseHelmignore(files.read(ignoreFile), ignoreFile);
  const names: string[] = [];
  const ignored: FolderScan['ignored'][number][] = [];
  function visit(folder: string, prefix: string): void {
    for (const { name, isDirectory } of files.list(folder) ?? []) {
      const path = childPath(folder, name);
      if (workspace.isHidden(path)) continue;
      if (isIgnored(prefix + name, isDirectory)) ignored.push({ path, isDirectory });
      else if (isDirectory) visit(path, `${prefix}${name}/`);
      else names.push(prefix + name);
    }
  }
  visit(directory, '');
  const templates = once(() =>
    names
      .filter((name) => TEMPLATE.test(name))
      .map((name) => {
        const facts = factsOfFile(files, childPath(directory, name));
        // A subchart's templates see its own files. Only its named templates can be given the parent's.
        return name.startsWith('charts/') && facts.defines.length === 0 ? { ...facts, reads: [] } : facts;
      }),
  );
  return { names, ignored, templates };
}
