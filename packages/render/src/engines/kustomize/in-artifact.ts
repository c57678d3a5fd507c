import { DiagnosticError, diagnosticOf, unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import type { KustomizeSource, Workspace } from '@nx-manifests/workspace';
import type { Engine } from '../../plan/engine';
import type { ReadPlaces } from '../../plan/inputs';
import type { Part } from '../../plan/plan';
import { artifactOf, type Artifact } from './artifact';

/** Lets an engine work in the tree that a source's `copies` make. Paths that it gives back become the workspace's. */
export function withArtifacts<Planned extends Part<KustomizeSource>>(
  engine: Engine<KustomizeSource, Planned>,
): Engine<KustomizeSource, Planned> {
  return {
    ...engine,
    reach(workspace, source) {
      if (!source.copies) return engine.reach(workspace, source);
      const found = unlessFaulty(() =>
        within(workspace, source, (inner, artifact) => placesOutside(artifact, engine.reach(inner, source))),
      );
      const globs = source.copies.map(({ from }) => ({ directory: from, pattern: '**/*' }));
      return found ?? { folders: [], valuesPaths: [], globs };
    },
    plan(workspace, source, ...rest) {
      if (!source.copies) return engine.plan(workspace, source, ...rest);
      return within(workspace, source, (inner, artifact) => {
        const part = engine.plan(inner, source, ...rest);
        const chosen = part.files
          ?.map((file) => artifact.originOf(file))
          .filter((file) => workspace.secretNames.chosen(file) && workspace.files.isFile(file));
        const secretFiles = [
          ...new Set([...part.secretFiles.map((file) => artifact.originOf(file)), ...(chosen ?? [])]),
        ];
        return { ...part, ...placesOutside(artifact, part), secretFiles };
      });
    },
    render(workspace, part, request) {
      if (!part.source.copies) return engine.render(workspace, part, request);
      return within(workspace, part.source, (inner, artifact) => {
        const { resources, warnings } = engine.render(inner, part, request);
        return {
          resources: resources.map((each) => ({ ...each, source: artifact.originOf(each.source) })),
          warnings: warnings.map((each) => atOrigin(artifact, each)),
        };
      });
    },
  };
}

/** The files among which a source's `directory` is. */
export function filesOfSource(
  workspace: Workspace,
  { copies }: Pick<KustomizeSource, 'copies'>,
): Workspace['files'] {
  return copies ? artifactOf(workspace, copies).files : workspace.files;
}

function within<T>(
  workspace: Workspace,
  source: KustomizeSource,
  act: (inner: Workspace, artifact: Artifact) => T,
): T {
  const artifact = artifactOf(workspace, source.copies!);
  try {
    return act(Object.create(workspace, { files: { value: artifact.files } }) as Workspace, artifact);
  } catch (error) {
    throw new DiagnosticError(atOrigin(artifact, diagnosticOf(error)));
  }
}

function atOrigin(artifact: Artifact, { location, ...rest }: Diagnostic): Diagnostic {
  return { ...rest, location: location && { ...location, file: artifact.originOf(location.file) } };
}

function placesOutside(artifact: Artifact, { files = [], globs = [] }: ReadPlaces): ReadPlaces {
  return { folders: [], valuesPaths: [], ...artifact.placesFor(files, globs) };
}
