import { childPath, isEmpty, leadsOutside, unlessFaulty, type Data } from '@nx-manifests/core';
import {
  escapeGlob,
  globIn,
  lineOf,
  type ChartPlace,
  type DirectorySource,
  type ReleaseSource,
  type WorkspaceFiles,
} from '@nx-manifests/workspace';
import type { ApplicationContext } from './context';
import { Skip, type Field } from '../declared/field';
import { readHelm } from './helm';
import { KUSTOMIZATION_FILES, readKustomize } from './kustomize';
import { overrideNames, withOverride } from './overrides';
import { filesOfArchive, hiddenFilesOfArchive } from './packed-chart';
import { placeOfSource, type FolderPlace } from './place';
import { checkTypes, DIRECTORY, SOURCE } from './shape';

const KINDS = ['helm', 'kustomize', 'directory', 'plugin'] as const;
/** Kustomize's options that only say how to apply others. */
const MODIFIERS = [
  ...['forceCommonLabels', 'labelWithoutSelector', 'labelIncludeTemplates'],
  ...['forceCommonAnnotations', 'commonAnnotationsEnvsubst'],
];

type Kind = (typeof KINDS)[number];

export function readSource(context: ApplicationContext, written: Field): ReleaseSource {
  const declared = withoutBlankKinds(written);
  refusePlugin(declared);
  checkTypes(declared, SOURCE);
  const place = placeOfSource(context.root, declared);
  checkComplete(declared);
  const folder = 'directory' in place ? place : undefined;
  const source =
    'directory' in place
      ? withFolderOverrides(context, declared, place)
      : withChartOverrides(context, declared, place);
  refusePlugin(source);
  if (source !== declared) checkTypes(source, SOURCE);
  source.allowOnly(Object.keys(SOURCE));

  const [named, second] = KINDS.filter((kind) => source.get(kind).isPresent);
  if (second) source.get(second).fail(`a source takes only one of '${named}' and '${second}'`);
  if (!folder) {
    if (named && named !== 'helm') throw new Skip(`it reads a remote chart's files as '${named}'`);
    return readHelm(context, source, place);
  }
  const kind = named ?? detectedKind(context.root.workspace.files, source, folder);
  if (kind === 'helm') return readHelm(context, source, folder);
  if (leadsOutside(folder.directory)) throw new Skip(`its folder, ${folder.path}, is outside the workspace`);
  return kind === 'kustomize' ? readKustomize(context, source, folder) : readDirectory(source, folder);
}

export function hasContent(source: Field): boolean {
  return source.get('path').text() !== '' || source.get('chart').text() !== '';
}

function checkComplete(source: Field): void {
  if (!hasContent(source))
    source.fail(`'${source.label}' needs a 'path' or a 'chart'`, [
      "for the root of a repository, write 'path: .'",
    ]);
  if (source.get('chart').text() && !source.get('targetRevision').text())
    source.fail(`'${source.label}' needs the chart's version in 'targetRevision'`);
}

/** Any name that ends in `Chart.yaml` makes a folder a chart to Argo CD, unless a kustomization sorts after it. */
function detectedKind(files: WorkspaceFiles, source: Field, { directory, path }: FolderPlace): Kind {
  const decisive = files
    .list(directory)
    ?.findLast(
      ({ name, isDirectory }) =>
        !isDirectory && (name.endsWith('Chart.yaml') || KUSTOMIZATION_FILES.includes(name)),
    )?.name;
  if (decisive === undefined) return 'directory';
  if (KUSTOMIZATION_FILES.includes(decisive)) return 'kustomize';
  if (files.isFile(childPath(directory, 'Chart.yaml'))) return 'helm';
  return source
    .get('path')
    .fail(`Argo CD takes ${path} for a chart, because the name ${decisive} ends in Chart.yaml`, [
      'rename that file',
    ]);
}

/** Where a folder has both, Argo CD takes the kustomization. */
export function kindOfFolder(files: WorkspaceFiles, directory: string): Exclude<Kind, 'plugin'> {
  const has = (name: string): boolean => files.isFile(childPath(directory, name));
  if (KUSTOMIZATION_FILES.some(has)) return 'kustomize';
  return has('Chart.yaml') ? 'helm' : 'directory';
}

export function kindGlobs(directory: string): string[] {
  return [globIn(directory, `{${['*Chart.yaml', ...KUSTOMIZATION_FILES].join(',')}}`)];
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
  return blank.length > 0 ? source.without(blank) : source;
}

function isBlank(value: Data | undefined): boolean {
  if (!(value instanceof Map)) return value === false || isEmpty(value);
  return [...value].every(([key, each]) =>
    key === 'valuesObject' ? each === null : MODIFIERS.includes(key) || isBlank(each),
  );
}

function withFolderOverrides(
  context: ApplicationContext,
  source: Field,
  { directory, path }: FolderPlace,
): Field {
  const { root, globs } = context;
  if (!root.workspace.files.list(directory)) {
    globs.push(globIn(directory, '**/*'));
    const notes = directory === path ? [] : [`it was looked for at ${directory}, from the workspace's root`];
    source.get('path').fail(`the repository has no folder ${path}`, notes);
  }
  globs.push(...kindGlobs(directory));
  return withOverridesIn(context, source, directory);
}

function withOverridesIn({ root, name, globs }: ApplicationContext, source: Field, directory: string): Field {
  const { files } = root.workspace;
  const overrides = overrideNames(name).map((file) => childPath(directory, file));
  globs.push(...overrides.map(escapeGlob));
  return overrides.reduce(
    (merged, file) =>
      files.isFile(file)
        ? withOverride(merged, files, file, (field) => ({
            location: { file, line: lineOf(files, file, field) ?? 1 },
          }))
        : merged,
    source,
  );
}

/** A remote chart may have been packed with such files. */
function withChartOverrides(context: ApplicationContext, source: Field, { chart }: ChartPlace): Field {
  const { workspace } = context.root;
  if (!chart) return source;
  if (!workspace.files.isFile(chart)) return withOverridesIn(context, source, chart);
  // The render reports a broken archive.
  const hidden = unlessFaulty(() => hiddenFilesOfArchive(workspace, chart));
  return overrideNames(context.name)
    .filter((file) => hidden?.has(file))
    .reduce((merged, file) => {
      context.globs.push(escapeGlob(chart));
      const location = { file: `${chart}/${file}` };
      return withOverride(merged, filesOfArchive(workspace, chart), file, () => ({ location }));
    }, source);
}

function readDirectory(source: Field, { directory }: FolderPlace): DirectorySource {
  const options = source.get('directory');
  options.allowOnly(Object.keys(DIRECTORY));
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
