import { childPath, joinPath, type Diagnostic } from '@nx-manifests/core';
import { locateText, type WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { documentsIn, parseDocument } from '../../resources/written-documents';
import { causeIn } from './build';
import { KUSTOMIZATION_NAMES } from './generated';
import type { Reach } from './reach';

/** Kustomize's complaint, at the user's file that it is about. */
export function failureOf(files: WorkspaceFiles, reach: Reach, complaint: string): Diagnostic {
  const notes = causeIn(complaint);
  const cause = notes.join('\n');
  const folder = [...complaint.matchAll(/(?:accumulation of|make target for) path '([^']*)'/g)].at(-1)?.[1];
  const inFolder = KUSTOMIZATION_NAMES.map((name) => childPath(folder ?? reach.directory, name));
  const kustomization =
    inFolder.find((path) => reach.paths.includes(path) && files.isFile(path)) ?? reach.file;
  const written = /accumulating resources from '([^']*)'/.exec(cause)?.[1];
  const resource = written && joinPath(posix.dirname(kustomization), written);
  const file =
    resource && reach.paths.includes(resource) && files.isFile(resource) ? resource : kustomization;
  // Kustomize counts lines from the start of a document. This throws with the line of the file.
  if (/yaml: /.test(cause)) for (const document of documentsIn(files, file)) parseDocument(document, file);
  const unknownField = /unknown field "([^"]+)"/.exec(cause)?.[1];
  return {
    code: 'kustomize-failed',
    message: `Kustomize could not build ${reach.directory}`,
    location: unknownField ? locateText(files, file, `${unknownField}:`) : { file },
    notes,
  };
}
