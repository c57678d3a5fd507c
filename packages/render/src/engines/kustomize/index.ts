import {
  ancestorsOf,
  baseName,
  childPath,
  DiagnosticError,
  groupOf,
  joinPath,
  type Resource,
} from '@nx-manifests/core';
import {
  isIncluded,
  looksEncrypted,
  type KustomizeSource,
  type Workspace,
  type WorkspaceFiles,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import type { Engine } from '../../plan/engine';
import type { ReadPlaces } from '../../plan/inputs';
import type { Part, Plan } from '../../plan/plan';
import { secretNamedFiles } from '../../resources/secret-manifests';
import { buildTogether, type BuildRequest } from './batch';
import { buildDocuments, resourcesOfBuilt } from './build';
import { failureOf } from './failure';
import { KUSTOMIZATION_NAMES } from './generated';
import { filesOfSource } from './in-artifact';
import { KUSTOMIZE_VERSION, type Stage } from './run-kustomize';
import type { Reach } from './reach';
import { walkKustomization } from './walk';
interface KustomizePart extends Part<KustomizeSource> {
  readonly reach: Reach;
}

/** Builds a kustomization with the user's program, from a copy of the planned files, so that it reads only the plan. */
export const kustomizeEngine: Engine<KustomizeSource, KustomizePart> = {
  reach: (workspace, source) => placesOf(walkKustomization(workspace, source)),

  plan(workspace, source) {
    const reach = walkKustomization(workspace, source);
    if (reach.fault) throw new DiagnosticError(reach.fault);
    const others = reach.paths.filter((path) => !KUSTOMIZATION_NAMES.includes(baseName(path)));
    const secretFiles = [
      ...reach.secretFiles.filter((file) => !looksEncrypted(workspace.files.read(file))),
      ...secretNamedFiles(workspace, others, reach.folders),
    ];
    return {
      ...placesOf(reach),
      source,
      reach,
      valuesFiles: [],
      secretFiles: [...new Set(secretFiles)],
      secretTexts: reach.secretTexts,
    };
  },

  render({ files }, part, { release }) {
    const { reach } = part;
    const { stage, file, fields } = requestOf(files, part);
    const built = buildDocuments(stage, file, fields);
    if (typeof built === 'string') throw new DiagnosticError(failureOf(files, reach, built));
    const known = new Set(reach.paths);
    const resources = built.flatMap((document) => {
      const origin = joinPath(reach.directory, document.origin ?? '.');
      return resourcesOfBuilt(document, known.has(origin) ? origin : reach.file);
    });
    return {
      resources: resources.filter(
        (each) => isIncluded(each.hooks, release.inclusions) && !isDropped(part.source, each),
      ),
      warnings: [...reach.warnings],
    };
  },

  versionCommand: KUSTOMIZE_VERSION,
};

/** Speeds up the renders of these plans, by building their kustomizations together. It changes no result. */
export function prepareKustomizations(workspace: Workspace, plans: readonly Plan[]): void {
  const parts = plans
    .flatMap(({ parts }) => parts)
    .filter((part): part is KustomizePart => part.source.engine === 'kustomize');
  buildTogether(parts.map((part) => requestOf(filesOfSource(workspace, part.source), part)));
}

/** A kustomization in a file of another name is built like any resource, but Flux does not apply it. */
function isDropped({ generatesKustomization }: KustomizeSource, resource: Resource): boolean {
  return (
    !!generatesKustomization &&
    resource.kind === 'Kustomization' &&
    groupOf(resource) === 'kustomize.config.k8s.io'
  );
}

function requestOf(
  files: WorkspaceFiles,
  { source: { liftsLoadRestriction }, reach }: KustomizePart,
): BuildRequest {
  // A kustomization that Flux leaves out would be a second one in its folder.
  const paths = reach.paths.filter((path) => !reach.leftOut.includes(path));
  const stage = { ...copyOf(files, paths), directory: reach.directory, liftsLoadRestriction };
  return { stage, file: files.realPath(reach.file), fields: reach.fields };
}

function placesOf({ paths, ignoreFiles, globs }: Reach): ReadPlaces {
  return { folders: [], valuesPaths: [], files: [...paths, ...ignoreFiles], globs };
}

function copyOf(files: WorkspaceFiles, paths: readonly string[]): Pick<Stage, 'files' | 'links'> {
  const contents = new Map<string, Buffer>();
  const links = new Map<string, string>();
  for (const path of paths) {
    const content = files.read(path);
    if (!content) continue;
    contents.set(files.realPath(path), content);
    for (const step of [path, ...ancestorsOf(path)]) {
      const target = files.entry(step)?.target;
      if (target !== undefined)
        links.set(childPath(files.realPath(posix.dirname(step)), baseName(step)), target);
    }
  }
  return { files: contents, links };
}
