import { DiagnosticError, diagnosticOf, isWithin, once } from '@nx-manifests/core';
import { refuseOutput, type Release, type Workspace } from '@nx-manifests/workspace';
import { checkPostRenderers } from './engines/kustomize/post-render';
import { engineOf } from './engines/table';
import { inputsOf, viewsOf, type PlanInputs, type ReadPlaces } from './plan/inputs';
import type { Plan } from './plan/plan';

/** Never throws for the user's files: a fault stays in the plan, and fails its render alone. */
export function createPlan(workspace: Workspace, release: Release): Plan {
  const contents = planContents(workspace, release);
  const { parts } = contents;
  const inputs = once(() => inputsOf(workspace, contents, release.directory));
  return {
    release,
    outputDirectory: outputDirectoryOf(workspace, release),
    ...contents,
    // Getters, since a part may work these out on first use too.
    get secretFiles(): string[] {
      return parts.flatMap(({ secretFiles }) => secretFiles);
    },
    get unreadSecretFiles(): string[] {
      return parts.flatMap(({ unreadSecretFiles = [] }) => unreadSecretFiles);
    },
    get inputs(): PlanInputs {
      return inputs();
    },
  };
}

export function outputDirectoryOf({ settings }: Workspace, { name, environment }: Release): string {
  return `${settings.output}/${environment}/${name}`;
}

function planContents(
  workspace: Workspace,
  release: Release,
): ReadPlaces & Pick<Plan, 'parts' | 'secretTexts' | 'fault'> {
  try {
    if (release.fault) throw new DiagnosticError(release.fault);
    checkPostRenderers(release);
    const parts = release.sources.map((source) => engineOf(source).plan(workspace, source, release));
    const places = joined(parts);
    refuseOverlap(workspace.settings.output, places);
    return {
      ...places,
      parts,
      secretTexts: parts.flatMap(({ secretTexts = [] }) => secretTexts),
    };
  } catch (error) {
    const reached = release.sources.map((source) => engineOf(source).reach(workspace, source));
    return { ...joined(reached), parts: [], fault: diagnosticOf(error) };
  }
}

function joined(places: readonly ReadPlaces[]): ReadPlaces {
  return {
    folders: places.flatMap(({ folders }) => folders),
    valuesPaths: places.flatMap(({ valuesPaths }) => valuesPaths),
    files: places.flatMap(({ files = [] }) => files),
    // One source's spare file may be another's manifest.
    readOnlyByArchives: places.length === 1 ? places[0]!.readOnlyByArchives : undefined,
    globs: places.flatMap(({ globs = [] }) => globs),
    views: () => places.flatMap(viewsOf),
    readsSettings: () => places.some(({ folders, readsSettings }) => readsSettings?.() ?? folders.length > 0),
    layers: places.find(({ layers }) => layers)?.layers,
  };
}

function refuseOverlap(output: string, { folders, valuesPaths, files = [], globs = [] }: ReadPlaces): void {
  const directories = [...folders, ...globs].map(({ directory }) => directory);
  const overlap = [...directories, ...valuesPaths, ...files].find((path) => isWithin(path, output));
  if (overlap) refuseOutput(`the output folder ${output} overlaps the sources in ${overlap}`);
}
