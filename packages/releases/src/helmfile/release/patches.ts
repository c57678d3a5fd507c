import { stringifyPrettyYaml, toText } from '@nx-manifests/helm';
import type { KustomizationFields } from '@nx-manifests/workspace';
import { known, Skip } from '../context/unknown';
import { stateValuesOf } from '../state/environment';
import { listedFiles } from '../state/listed-files';
import { layered } from '../state/merge';
import { renderFile } from '../template/render';
import type { Node } from '../yaml/node';
import { parseNode, parseNodes } from '../yaml/parse';
import { releaseScope, type ReleaseContext } from './context';
import { allowOnly } from './fields';
import { mergedValues, refuseReferences, type FileOrText } from './values';

/** The release's `jsonPatches`, and then its `strategicMergePatches`. Their templates also see its values. */
export function patchesOf(context: ReleaseContext, values: readonly FileOrText[]): KustomizationFields[] {
  const { inputs, state, release } = context;
  const open = values.filter((entry) => entry.kind === 'inline' || !isListedSecret(context, entry.path));
  const scope = releaseScope(context, () =>
    layered(stateValuesOf(state.environment), mergedValues(context, open)),
  );
  const handlers = [release, state.fields].map((node) => node.get('missingFileHandler'));
  const documentsOf = (key: string): Node[] =>
    release
      .get(key)
      .items()
      .flatMap((item) =>
        item.isMap
          ? item
          : listedFiles({ inputs, directory: state.directory, handlers }, item, 'patch').flatMap((file) => {
              const { text, locate } = renderFile(scope, file);
              return parseNodes(text, locate).filter(({ isPresent }) => isPresent);
            }),
      );
  const patches = [
    ...documentsOf('jsonPatches').map(jsonPatch),
    ...documentsOf('strategicMergePatches').map((patch) => ({ patch: textOf(patch) })),
  ];
  return patches.length > 0 ? [{ patches }] : [];
}

function isListedSecret({ inputs, state, release }: ReleaseContext, file: string): boolean {
  const prefix = release.get('valuesPathPrefix').text();
  return release
    .get('secrets')
    .texts()
    .some((written) => inputs.expand(state.directory, prefix + written).includes(file));
}

function jsonPatch(item: Node): KustomizationFields {
  if (item.get('path').isPresent)
    throw new Skip("one of its 'jsonPatches' has a 'path', which starts in a temporary folder");
  allowOnly(item, ['target', 'patch']);
  if (item.get('patch').items().length === 0) item.fail("a JSON patch needs a list under 'patch'");
  return { target: textFields(item.get('target')), patch: textOf(item.get('patch')) };
}

function textOf(patch: Node): string {
  refuseReferences(patch.value(), patch.location);
  return known(toText(stringifyPrettyYaml(patch.value())));
}

function textFields(map: Node): Record<string, string> {
  return Object.fromEntries([...map.entries()].map(([key, field]) => [key, field.text()]));
}

/** The values of a release whose chart is a kustomization can only set these fields of it. */
export function kustomizeEdits(
  context: ReleaseContext,
  values: readonly FileOrText[],
): KustomizationFields[] {
  const { release } = context;
  const merged = parseNode(
    toText(stringifyPrettyYaml(mergedValues(context, values))),
    () => release.get('values').location,
  );
  allowOnly(merged, ['namespace', 'namePrefix', 'nameSuffix', 'images']);
  const fields = Object.entries({
    namespace: release.get('namespace').text() || merged.get('namespace').text(),
    namePrefix: merged.get('namePrefix').text(),
    nameSuffix: merged.get('nameSuffix').text(),
    images: merged.get('images').items().map(textFields),
  }).filter(([, field]) => field.length > 0);
  return fields.length > 0 ? [Object.fromEntries(fields)] : [];
}
