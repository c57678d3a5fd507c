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
import { refuseReferences } from './references';
import { mergedValues } from './values';
import type { FileOrText } from './values-file';

const FILE_FIELDS = ['path', 'paths', 'targetFilePath'];

/** The release's `jsonPatches`, `strategicMergePatches` and `transformers`. Their templates also see its values. */
export function patchesOf(context: ReleaseContext, values: readonly FileOrText[]): KustomizationFields[] {
  const { inputs, state, release } = context;
  const scope = releaseScope(context, () =>
    layered(stateValuesOf(state.environment), mergedValues(context, values)),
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
  const transformers = documentsOf('transformers').map(transformer);
  return withoutEmpty({ patches, transformers });
}

function transformer(item: Node): string {
  const kind = item.get('kind').text();
  if (item.get('apiVersion').text() !== 'builtin') throw new Skip(`its transformer ${kind} is a plugin`);
  const holders = [item, ...item.get('replacements').items()];
  if (holders.some((holder) => FILE_FIELDS.some((key) => holder.get(key).isPresent)))
    throw new Skip(`its transformer ${kind} reads a file`);
  return textOf(item);
}

function withoutEmpty(fields: Readonly<Record<string, string | readonly unknown[]>>): KustomizationFields[] {
  const entries = Object.entries(fields).filter(([, field]) => field.length > 0);
  return entries.length > 0 ? [Object.fromEntries(entries)] : [];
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
  return withoutEmpty({
    namespace: release.get('namespace').text() || merged.get('namespace').text(),
    namePrefix: merged.get('namePrefix').text(),
    nameSuffix: merged.get('nameSuffix').text(),
    images: merged.get('images').items().map(textFields),
  });
}
