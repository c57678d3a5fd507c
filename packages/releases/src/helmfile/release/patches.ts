import { stringifyPrettyYaml, toText } from '@nx-manifests/helm';
import type { KustomizationFields } from '@nx-manifests/workspace';
import { known, Skip } from '../context/unknown';
import { stateValuesOf } from '../state/environment';
import { listedFiles } from '../state/listed-files';
import { layered } from '../state/merge';
import { renderFile } from '../template/render';
import type { Node } from '../yaml/node';
import { parseNodes } from '../yaml/parse';
import type { Place } from './chart';
import { releaseScope, warnIgnored, type ReleaseContext } from './context';
import { allowOnly } from './fields';
import { mentionsReference, refuseReferences } from './references';
import { mergedValues } from './values';
import type { FileOrText } from './values-file';

const FILE_FIELDS = ['path', 'paths', 'targetFilePath'];
/** The field in which each transformer also takes the text of its `path`. */
const TEXT_FIELDS = new Map([
  ['PatchTransformer', 'patch'],
  ['PatchJson6902Transformer', 'jsonOp'],
]);

/** An item of a list, or a file that it names. */
interface Written {
  readonly documents: readonly Node[];
  /** Set where Kustomize gets the text as it is, and reads it by its own rules. */
  readonly text?: string;
}

/** The release's `jsonPatches`, `strategicMergePatches` and `transformers`. Their templates also see its values. */
export function patchesOf(
  context: ReleaseContext,
  place: Place,
  values: readonly FileOrText[],
): KustomizationFields | undefined {
  const { inputs, state, release } = context;
  const scope = releaseScope(context, () =>
    layered(stateValuesOf(state.environment), mergedValues(context, values)),
  );
  const handlers = [release, state.fields].map((node) => node.get('missingFileHandler'));
  const readFile = (file: string): Written => {
    const { text, locate } = renderFile(scope, file);
    const documents = parseNodes(text, locate).filter(({ isPresent }) => isPresent);
    return mentionsReference(text) ? { documents: documents.slice(0, 1) } : { documents, text: known(text) };
  };
  const listed = (key: string): Written[] =>
    release
      .get(key)
      .items()
      .flatMap((item): Written | Written[] =>
        item.isMap
          ? { documents: [item] }
          : listedFiles({ inputs, directory: state.directory, handlers }, item, 'patch').map(readFile),
      );
  const lists = ['jsonPatches', 'strategicMergePatches', 'transformers'].map(listed);
  // Even an empty file sends the release through Kustomize.
  if (lists.flat().length === 0) return undefined;
  const [json = [], merging = [], transforming = []] = lists.map((list) =>
    list.filter(({ documents }) => documents.length > 0),
  );
  // Helmfile patches a copy of the chart, so that is where paths start.
  const chartFolders = 'engine' in place || place.remote ? [] : [place.chart!];
  const fields = withoutEmpty({
    patches: [
      ...json.map((written) => jsonPatch(context, written, chartFolders)),
      ...merging.map(({ documents, text }) => ({
        patch: text ?? textOf(documents[0]!),
      })),
    ],
    transformers: transforming.flatMap((written) =>
      transformers(context, written, [state.directory, ...chartFolders]),
    ),
  });
  return fields ?? {};
}

function transformers(
  context: ReleaseContext,
  { documents, text }: Written,
  folders: readonly string[],
): string[] {
  const items = documents.flatMap((document) => (document.isList ? document.items() : document));
  const inlined = items.map((item) => selfContained(context, item, folders));
  const isAsWritten = inlined.every((item, index) => item === documents[index]);
  // Kustomize takes a text of one line for a path.
  return text !== undefined && isAsWritten ? [`${text}\n`] : inlined.map(textOf);
}

function selfContained(context: ReleaseContext, item: Node, folders: readonly string[]): Node {
  const kind = item.get('kind').text();
  if (item.get('apiVersion').text() !== 'builtin') throw new Skip(`its transformer ${kind} is a plugin`);
  const [path, field] = [item.get('path'), TEXT_FIELDS.get(kind)];
  if (field && path.isPresent) {
    const others = item.with(new Map([...item.entries()].filter(([key]) => key !== 'path')));
    return others.withField(field, path.withText(textAt(context, path, folders)));
  }
  const holders = [item, ...item.get('replacements').items()];
  if (holders.some((holder) => FILE_FIELDS.some((key) => holder.get(key).isPresent)))
    throw new Skip(`its transformer ${kind} reads a file`);
  return item;
}

function jsonPatch(
  context: ReleaseContext,
  { documents }: Written,
  folders: readonly string[],
): KustomizationFields {
  const [item, second] = documents as [Node, Node?];
  if (second)
    warnIgnored(
      context,
      second,
      "this patch has no effect: Helmfile reads only the first document of a file under 'jsonPatches'",
    );
  allowOnly(item, ['target', 'patch', 'path']);
  const target = textFields(item.get('target'));
  if (!item.get('path').isBlank) return { target, patch: textAt(context, item.get('path'), folders) };
  if (item.get('patch').items().length === 0) item.fail("a JSON patch needs a list under 'patch'");
  return { target, patch: textOf(item.get('patch')) };
}

/** The file that a `path` names, in the first folder that has it. */
function textAt({ inputs }: ReleaseContext, path: Node, folders: readonly string[]): string {
  const file = folders
    .map((folder) => inputs.locate(folder, path.text()))
    .find((each) => inputs.isFile(each));
  if (file === undefined) throw new Skip(`it needs the patch ${path.text()} from the folder of its chart`);
  if (inputs.workspace.holdsSecrets(file, [])) inputs.secretFiles.add(file);
  return inputs.text(file);
}

function textOf(patch: Node): string {
  refuseReferences(patch.value(), patch.location);
  return known(toText(stringifyPrettyYaml(patch.value())));
}

export function textFields(map: Node): Record<string, string> {
  return Object.fromEntries([...map.entries()].map(([key, field]) => [key, field.text()]));
}

export function withoutEmpty(
  fields: Readonly<Record<string, string | readonly unknown[]>>,
): KustomizationFields | undefined {
  const entries = Object.entries(fields).filter(([, field]) => field.length > 0);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
