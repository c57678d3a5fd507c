import { childPath, isEmpty, leadsOutside, type Data } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import {
  escapeGlob,
  globIn,
  lineOf,
  toDataMap,
  type DirectorySource,
  type ReleaseSource,
  type WorkspaceFiles,
} from '@nx-manifests/workspace';
import type { ApplicationContext } from './context';
import { Field, Skip } from '../declared/field';
import { readHelm } from './helm';
import { KUSTOMIZATION_FILES, readKustomize } from './kustomize';
import { placeOfSource, type FolderPlace } from './place';

const KINDS = ['helm', 'kustomize', 'directory', 'plugin'] as const;
const SOURCE_FIELDS = [...KINDS, 'repoURL', 'path', 'targetRevision', 'chart', 'ref', 'name', 'tagPrefix'];

type Kind = (typeof KINDS)[number];

export function readSource(context: ApplicationContext, written: Field): ReleaseSource {
  const { files } = context.root.workspace;
  const declared = withoutBlankKinds(written);
  refusePlugin(declared);
  const place = placeOfSource(context.root, declared);
  const folder = 'directory' in place ? place : undefined;
  const source = folder ? withOverrides(context, declared, folder) : declared;
  refusePlugin(source);
  source.allowOnly(SOURCE_FIELDS);

  const [named, second] = KINDS.filter((kind) => source.get(kind).isPresent);
  if (second) source.get(second).fail(`a source takes only one of '${named}' and '${second}'`);
  if (!folder) {
    if (named && named !== 'helm') throw new Skip(`it reads a remote chart's files as '${named}'`);
    return readHelm(context, source, place);
  }
  const kind = named ?? kindOfFolder(files, folder.directory);
  if (kind === 'helm') return readHelm(context, source, folder);
  if (leadsOutside(folder.directory)) throw new Skip(`its folder, ${folder.path}, is outside the workspace`);
  return kind === 'kustomize' ? readKustomize(context, source, folder) : readDirectory(source, folder);
}

/** Where a folder has both, Argo CD takes the kustomization. */
export function kindOfFolder(files: WorkspaceFiles, directory: string): Exclude<Kind, 'plugin'> {
  const has = (name: string): boolean => files.isFile(childPath(directory, name));
  if (KUSTOMIZATION_FILES.some(has)) return 'kustomize';
  return has('Chart.yaml') ? 'helm' : 'directory';
}

export function kindGlobs(directory: string): string[] {
  return [globIn(directory, `{${['Chart.yaml', ...KUSTOMIZATION_FILES].join(',')}}`)];
}

function refusePlugin(source: Field): void {
  if (!source.get('plugin').isPresent) return;
  const name = source.get('plugin').get('name').text();
  throw new Skip(name ? `it needs the plugin '${name}'` : 'it needs a plugin');
}

/** Argo CD drops `helm: {}` and `directory: { recurse: false }`, so they do not decide the kind of source. */
function withoutBlankKinds(source: Field): Field {
  const blank = KINDS.filter(
    (kind) => kind !== 'plugin' && source.get(kind).isPresent && isBlank(source.get(kind).value),
  );
  return source.without(blank);
}

function isBlank(value: Data | undefined): boolean {
  if (!(value instanceof Map)) return value === false || isEmpty(value);
  return [...value].every(([key, each]) => (key === 'valuesObject' ? isEmpty(each) : isBlank(each)));
}

/** Applies the folder's `.argocd-source` files. They cannot move the source. */
function withOverrides(
  { root, name, globs }: ApplicationContext,
  source: Field,
  { directory, path }: FolderPlace,
): Field {
  const { files } = root.workspace;
  if (!files.list(directory)) {
    globs.push(globIn(directory, '**/*'));
    const notes = directory === path ? [] : [`it was looked for at ${directory}, from the workspace's root`];
    source.get('path').fail(`the repository has no folder ${path}`, notes);
  }
  const overrides = ['.argocd-source.yaml', `.argocd-source-${name}.yaml`]
    .filter((file) => !/[/\\]/.test(file))
    .map((file) => childPath(directory, file));
  globs.push(...kindGlobs(directory), ...overrides.map(escapeGlob));
  return overrides.reduce((merged, file) => {
    const content = files.isFile(file) && files.read(file);
    if (!content) return merged;
    const patch = new Field(toDataMap(parseValues(content, file)), (field) => ({
      location: { file, line: lineOf(files, file, field) ?? 1 },
    }));
    return merged.patchedBy(patch.without(['repoURL', 'path', 'chart', 'targetRevision']));
  }, source);
}

function readDirectory(source: Field, { directory }: FolderPlace): DirectorySource {
  const options = source.get('directory');
  // Jsonnet's options matter only if there is a Jsonnet file, which the plan finds out.
  options.allowOnly(['recurse', 'include', 'exclude', 'jsonnet', 'disableExtensionFilter']);
  if (options.get('disableExtensionFilter').flag())
    throw new Skip("it sets 'disableExtensionFilter', and only YAML and JSON files are read");
  return {
    engine: 'directory',
    directory,
    recurse: options.get('recurse').flag(),
    include: options.get('include').text() || undefined,
    exclude: options.get('exclude').text() || undefined,
  };
}
