import { DiagnosticError, toWorkspacePath, writeAtomically, type Diagnostic } from '@nx-manifests/core';
import { buildLooseFiles, LayerLoader } from '@nx-manifests/layers';
import { findLooseRoot, layerFilesOf, readFileIfPresent, WorkspaceFiles } from '@nx-manifests/workspace';
import { realpathSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';

/** Renders a layer file outside any chart into `manifests/` beside it, and gives the absolute path written. */
export function buildLooseFile(file: string): { path: string; warnings: readonly Diagnostic[] } {
  if (!readFileIfPresent(file, file)) {
    throw new DiagnosticError({ code: 'missing-file', message: 'there is no such file', location: { file } });
  }
  const folder = realpathSync.native(dirname(resolve(file)));
  const files = new WorkspaceFiles(findLooseRoot(folder));
  const loader = new LayerLoader(layerFilesOf(files));
  const { path, text, warnings } = buildLooseFiles(
    loader,
    toWorkspacePath(files.root, join(folder, basename(file))),
    {
      fallbackRoot: '.',
      readFile(name) {
        const content = files.read(name);
        if (!content) throw new Error('there is no such file');
        return content;
      },
    },
  );
  // Listing the folder refuses a link that leads out of the tree.
  files.list(posix.dirname(path));
  const target = join(files.root, path);
  if (readFileIfPresent(target, path)?.toString() !== text) writeAtomically(target, text);
  return { path: target, warnings };
}
