import { DiagnosticError, leadsOutside, unlessFaulty, type FileSystem } from '@nx-manifests/core';
import { isIncluded, readText, type DirectorySource, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import type { Engine } from '../../plan/engine';
import type { ReadPlaces } from '../../plan/inputs';
import type { Part } from '../../plan/plan';
import { refuseOutside } from '../../plan/refuse-outside';
import { secretNamedFiles } from '../../resources/secret-manifests';
import { findManifests, isMiscased, manifestPlaces } from './find-manifests';
import { miscasedWarnings, readManifests } from './read-manifests';

const SKIP_MARK = '+argocd:skip-file-rendering';

interface DirectoryPart extends Part<DirectorySource> {
  readonly manifests: readonly string[];
  /** Files such as `web.YAML`, which are not read. */
  readonly miscased: readonly string[];
}

/** Takes plain YAML and JSON files as they are written, and chooses them as Argo CD does. */
export const directoryEngine: Engine<DirectorySource, DirectoryPart> = {
  reach: (workspace, source) =>
    leadsOutside(source.directory)
      ? { folders: [], valuesPaths: [] }
      : placesOf(workspace, source, unlessFaulty(() => findManifests(workspace, source)) ?? []),

  plan(workspace, source) {
    const { files } = workspace;
    const { directory } = source;
    refuseOutside(directory);
    if (!files.isFile(directory) && !files.list(directory)) {
      const message = 'there is no such folder or file';
      throw new DiagnosticError({ code: 'missing-source', message, location: { file: directory } });
    }
    const found = findManifests(workspace, source);
    const wanted = found.filter((file) => isWanted(files, file));
    const miscased = wanted.filter((file) => file !== directory && isMiscased(file));
    const manifests = wanted.filter((file) => !miscased.includes(file));
    refuseJsonnet(manifests);
    return {
      ...placesOf(workspace, source, found),
      source,
      manifests,
      miscased,
      valuesFiles: [],
      secretFiles: secretNamedFiles(workspace, manifests, [
        files.isFile(directory) ? posix.dirname(directory) : directory,
      ]),
    };
  },

  render: ({ files }, { manifests, miscased }, { release }) => {
    const warnings = miscased.flatMap((file) => miscasedWarnings(files, file));
    const isApplication = /^Application(Set)?$/.test(release.lineage?.resource?.kind ?? '');
    const resources = manifests
      .flatMap((file) => readManifests(files, file, (warning) => warnings.push(warning), isApplication))
      .filter(({ hooks }) => isIncluded(hooks, release.inclusions));
    return { resources, warnings };
  },
};

function isWanted(files: FileSystem, file: string): boolean {
  const text = unlessFaulty(() => readText(files, file)) ?? files.read(file);
  return text?.includes(SKIP_MARK) === false;
}

function placesOf(workspace: Workspace, source: DirectorySource, found: readonly string[]): ReadPlaces {
  const { files, globs } = manifestPlaces(workspace, source);
  return { folders: [], valuesPaths: [], files: [...new Set([...files, ...found])], globs };
}

function refuseJsonnet(manifests: readonly string[]): void {
  const file = manifests.find((path) => path.endsWith('.jsonnet'));
  if (file === undefined) return;
  throw new DiagnosticError({
    code: 'needs-jsonnet',
    message: `${file} is Jsonnet, which is not evaluated`,
    location: { file },
  });
}
