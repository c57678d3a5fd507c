import { childPath, joinPath, leadsOutside, unlessFaulty, type Data } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { globIn, toDataMap, type KustomizationFields, type KustomizeSource } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import type { Field } from '../declared/field';
import { pathInCheckout } from '../declared/repositories';
import type { ApplicationContext } from './context';
import { isGlob, matchesOf, portableGlob } from './globs';
import { toJson } from './helm';
import { imageOf, withImages } from './kustomize-images';
import type { FolderPlace } from './place';
import { KUSTOMIZE } from './shape';
import { substitute } from './variables';

export const KUSTOMIZATION_FILES = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];

/** `kustomize edit` rewrites these lists, and does not only add to them. */
const REWRITTEN = ['images', 'imageTags', 'replicas', 'labels'];

type Fill = (text: string) => string;

/** The fields that Argo CD writes into the kustomization with `kustomize edit`. */
export function readKustomize(
  context: ApplicationContext,
  source: Field,
  place: FolderPlace,
): KustomizeSource {
  const options = source.get('kustomize');
  options.allowOnly(Object.keys(KUSTOMIZE));
  const own = kustomizationOf(context, options, place);
  const fill: Fill = (text) => substitute(text, context, source);
  const fillAnnotation = options.get('commonAnnotationsEnvsubst').flag() ? fill : String;
  const fields = {
    namePrefix: options.get('namePrefix').text(),
    nameSuffix: options.get('nameSuffix').text(),
    namespace: options.get('namespace').text(),
    ...labelsOf(options, own, fill),
    commonAnnotations: pairsOf(options, 'Annotations', fieldOf(own, 'commonAnnotations'), fillAnnotation),
    replicas: replicasOf(options, own),
    patches: options
      .get('patches')
      .items()
      .map((item) => plain(item.value ?? null)),
    components: [...new Set(componentsOf(context, options, place))].filter(
      (path) => !listAt<string>(own, 'components').includes(path),
    ),
  };
  const edits = {
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => Object.keys(value).length > 0)),
    ...imagesOf(options, own, fill),
  };
  const replaces = REWRITTEN.filter((name) => name in edits);
  return {
    engine: 'kustomize',
    directory: place.directory,
    edits: Object.keys(edits).length > 0 ? edits : undefined,
    replaces: replaces.length > 0 ? replaces : undefined,
  };
}

/** Empty if it is broken, which its build reports. */
function kustomizationOf(
  { root }: ApplicationContext,
  options: Field,
  { directory, path }: FolderPlace,
): unknown {
  const { files } = root.workspace;
  const file = KUSTOMIZATION_FILES.map((name) => childPath(directory, name)).find((each) =>
    files.isFile(each),
  );
  if (!file) return options.fail(`the folder ${path} has no kustomization`);
  return unlessFaulty(() => plain(toDataMap(parseValues(files.read(file)!, file))));
}

function plain(data: Data): unknown {
  return JSON.parse(toJson(data));
}

/** Kustomize matches keys in any letter case. */
function fieldOf(map: unknown, name: string): unknown {
  return Object.entries(map ?? {}).findLast(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

function listAt<Item = KustomizationFields>(kustomization: unknown, key: string): Item[] {
  const list = fieldOf(kustomization, key);
  return Array.isArray(list) ? (list as Item[]).filter((item) => item !== null) : [];
}

function imagesOf(options: Field, own: unknown, fill: Fill): KustomizationFields {
  const given = options
    .get('images')
    .items()
    .map((item) => imageOf(fill(item.text()), item));
  if (given.length === 0) return {};
  const olderSpelling = listAt(own, 'imageTags');
  const images = withImages([...listAt(own, 'images'), ...olderSpelling], given);
  return olderSpelling.length > 0 ? { images, imageTags: [] } : { images };
}

/** Of several entries for one name, the last that is given counts, or else the kustomization's first. */
function replicasOf(options: Field, own: unknown): KustomizationFields[] {
  const given = options
    .get('replicas')
    .items()
    .map((item) => {
      const count = item.get('count');
      if (!/^\d+$/.test(count.text())) count.fail(`'${count.label}' must be a whole number`);
      return { name: item.get('name').text(), count: Number(count.text()) };
    });
  const all = given.length > 0 ? [...listAt(own, 'replicas').reverse(), ...given] : [];
  return [...new Map(all.map((entry) => [fieldOf(entry, 'name'), entry])).values()];
}

/** `taken` holds the pairs that these would overwrite. Kustomize strips one pair of double quotes from each value. */
function pairsOf(
  options: Field,
  kind: 'Labels' | 'Annotations',
  taken: unknown,
  fill: Fill,
): Record<string, string> {
  const [map, force] = [options.get(`common${kind}`), `forceCommon${kind}`];
  const clash = map.keys().find((key) => Object.hasOwn(taken ?? {}, key));
  if (clash !== undefined && !options.get(force).flag()) {
    const notes = [`to overwrite it, set '${force}: true'`];
    map.get(clash).fail(`the kustomization already has '${clash}' among its ${kind.toLowerCase()}`, notes);
  }
  return Object.fromEntries(
    map.keys().map((key) => [key, fill(map.get(key).text()).replace(/^"(.*)"$/s, '$1')]),
  );
}

/** Labels without a selector join the kustomization's first entry of their kind. */
function labelsOf(options: Field, own: unknown, fill: Fill): Record<string, object> {
  if (options.get('commonLabels').keys().length === 0) return {};
  const templates = options.get('labelIncludeTemplates');
  const includeTemplates = templates.flag();
  if (!options.get('labelWithoutSelector').flag()) {
    if (includeTemplates) templates.fail(`'${templates.label}' needs 'labelWithoutSelector: true'`);
    return { commonLabels: pairsOf(options, 'Labels', fieldOf(own, 'commonLabels'), fill) };
  }
  const entries = listAt(own, 'labels');
  const index = entries.findIndex(
    (entry) =>
      !fieldOf(entry, 'includeSelectors') && !!fieldOf(entry, 'includeTemplates') === includeTemplates,
  );
  const before = fieldOf(entries[index], 'pairs') as object | undefined;
  const pairs = { ...before, ...pairsOf(options, 'Labels', before, fill) };
  const joined = { ...(entries[index] ?? { includeTemplates }), pairs };
  return { labels: index < 0 ? [...entries, joined] : entries.with(index, joined) };
}

function componentsOf({ root, globs }: ApplicationContext, options: Field, place: FolderPlace): string[] {
  const { files } = root.workspace;
  const mayBeMissing = options.get('ignoreMissingComponents').flag();
  return options
    .get('components')
    .items()
    .flatMap((item) => {
      const path = joinPath(place.path, item.text() || '.');
      if (leadsOutside(path)) item.fail(`'${item.text()}' leads out of the repository`);
      const directory = pathInCheckout(root, place.checkout, path);
      if (mayBeMissing) {
        globs.push(globIn(directory, '**/*'));
        return files.list(directory) ? item.text() : [];
      }
      if (!isGlob(path)) return item.text();
      globs.push(`${portableGlob(directory)}/**/*`);
      const found = matchesOf(files, directory).map((match) => posix.relative(place.directory, match));
      return found.length > 0 ? found : item.text();
    });
}
