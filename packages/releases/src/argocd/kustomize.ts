import {
  childPath,
  fieldAt,
  joinPath,
  leadsOutside,
  scalarText,
  unlessFaulty,
  type Data,
  type DataMap,
} from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { globIn, toDataMap, type KustomizeSource } from '@nx-manifests/workspace';
import { pathInCheckout } from '../declared/repositories';
import type { ApplicationContext } from './context';
import type { Field } from '../declared/field';
import { toJson } from './helm';
import type { FolderPlace } from './place';
import { substitute } from './variables';

export const KUSTOMIZATION_FILES = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];

const KUSTOMIZE_FIELDS = [
  ...['namePrefix', 'nameSuffix', 'namespace', 'images', 'replicas', 'patches'],
  ...['commonLabels', 'forceCommonLabels', 'labelWithoutSelector', 'labelIncludeTemplates'],
  ...['commonAnnotations', 'forceCommonAnnotations', 'commonAnnotationsEnvsubst'],
  ...['components', 'ignoreMissingComponents', 'version', 'kubeVersion', 'apiVersions'],
];

/** The fields that Argo CD writes into the kustomization with `kustomize edit`. */
export function readKustomize(
  context: ApplicationContext,
  source: Field,
  place: FolderPlace,
): KustomizeSource {
  const options = source.get('kustomize');
  options.allowOnly(KUSTOMIZE_FIELDS);
  const own = kustomizationOf(context, options, place);
  if (!options.get('labelWithoutSelector').flag())
    refuseOverwrite(options, own, 'commonLabels', 'forceCommonLabels');
  refuseOverwrite(options, own, 'commonAnnotations', 'forceCommonAnnotations');
  const fill = (text: string): string => substitute(text, context, source);
  const fillsAnnotations = options.get('commonAnnotationsEnvsubst').flag();
  const fields = {
    namePrefix: options.get('namePrefix').text(),
    nameSuffix: options.get('nameSuffix').text(),
    namespace: options.get('namespace').text(),
    images: options
      .get('images')
      .items()
      .map((item) => withKeptParts(imageOf(fill(item.text())), own)),
    replicas: options.get('replicas').items().map(replicasOf),
    ...labelsOf(options, pairsOf(options.get('commonLabels'), fill)),
    commonAnnotations: pairsOf(options.get('commonAnnotations'), fillsAnnotations ? fill : String),
    patches: options
      .get('patches')
      .items()
      .map((item): unknown => JSON.parse(toJson(item.value ?? null))),
    components: componentsOf(context, options, place).filter(
      (path) => !listAt(own, 'components').includes(path),
    ),
  };
  const edits = Object.entries(fields).filter(([, value]) => Object.keys(value).length > 0);
  return {
    engine: 'kustomize',
    directory: place.directory,
    edits: edits.length > 0 ? Object.fromEntries(edits) : undefined,
  };
}

/** Empty if it is broken, which its build reports. */
function kustomizationOf(
  { root }: ApplicationContext,
  options: Field,
  { directory, path }: FolderPlace,
): DataMap {
  const { files } = root.workspace;
  const file = KUSTOMIZATION_FILES.map((name) => childPath(directory, name)).find((each) =>
    files.isFile(each),
  );
  if (!file) return options.fail(`the folder ${path} has no kustomization`);
  return unlessFaulty(() => toDataMap(parseValues(files.read(file)!, file))) ?? new Map();
}

function listAt(kustomization: DataMap, key: string): Data[] {
  const list = kustomization.get(key);
  return Array.isArray(list) ? list : [];
}

function refuseOverwrite(options: Field, own: DataMap, field: string, force: string): void {
  const taken = options
    .get(field)
    .keys()
    .find((key) => fieldAt(own, field, key) !== undefined);
  if (taken === undefined || options.get(force).flag()) return;
  options
    .get(field)
    .get(taken)
    .fail(`the kustomization already has '${taken}' in its '${field}'`, [
      `to overwrite it, set '${force}: true'`,
    ]);
}

/** A part that is written `*` stays as the kustomization has it. */
function withKeptParts(image: Record<string, string>, own: DataMap): Record<string, string | undefined> {
  const before = listAt(own, 'images').find((each) => fieldAt(each, 'name') === image['name']);
  return Object.fromEntries(
    Object.entries(image).map(([key, value]) => [
      key,
      value === '*' ? scalarText(fieldAt(before, key)) : value,
    ]),
  );
}

function pairsOf(map: Field, fill: (text: string) => string): Record<string, string> {
  return Object.fromEntries(map.keys().map((key) => [key, fill(map.get(key).text())]));
}

function labelsOf(options: Field, pairs: Record<string, string>): Record<string, object> {
  if (!options.get('labelWithoutSelector').flag() || Object.keys(pairs).length === 0)
    return { commonLabels: pairs };
  const includeTemplates = options.get('labelIncludeTemplates').flag();
  return { labels: [{ pairs, includeSelectors: false, includeTemplates }] };
}

/** `old=new:tag`, `old=new@digest`, `old=new`, `name:tag` or `name@digest`. */
function imageOf(text: string): Record<string, string> {
  const equals = text.indexOf('=');
  const [, image = '', newTag, digest] = /^(.*?)(?::([^:/@]*))?(?:@(.*))?$/s.exec(text.slice(equals + 1))!;
  const names =
    equals < 0 ? { name: image } : { name: text.slice(0, equals), ...(image && { newName: image }) };
  return { ...names, ...(newTag && { newTag }), ...(digest && { digest }) };
}

function replicasOf(item: Field): { name: string; count: number } {
  const count = item.get('count');
  if (!/^\d+$/.test(count.text())) count.fail(`'${count.label}' must be a whole number`);
  return { name: item.get('name').text(), count: Number(count.text()) };
}

function componentsOf({ root, globs }: ApplicationContext, options: Field, place: FolderPlace): string[] {
  const mayBeMissing = options.get('ignoreMissingComponents').flag();
  return options
    .get('components')
    .items()
    .flatMap((item) => {
      const path = joinPath(place.path, item.text() || '.');
      if (leadsOutside(path)) item.fail(`'${item.text()}' leads out of the repository`);
      if (!mayBeMissing) return item.text();
      const directory = pathInCheckout(root, place.checkout, path);
      globs.push(globIn(directory, '**/*'));
      return root.workspace.files.list(directory) ? item.text() : [];
    });
}
