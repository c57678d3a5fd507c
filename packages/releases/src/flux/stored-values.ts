import { diagnosticOf, fieldAt, remembered, scalarText, unlessFaulty, type Data } from '@nx-manifests/core';
import { parseValues, toText, yamlOfFile, type Dict } from '@nx-manifests/helm';
import { expandVariables, ExpansionError, optsOutOfSubstitution } from '@nx-manifests/render';
import { toDataMap, type Workspace } from '@nx-manifests/workspace';
import type { Field } from '../declared/field';
import { fieldsOf, namespaceOf, titleOf, type Applied } from './applied';
import {
  describeReference,
  howToSupply,
  lookUp,
  onlyInCluster,
  readReference,
  type Context,
} from './context';

/** One key of a ConfigMap or a Secret. Its text is a mark of `Unknowns` if it cannot be had. */
export interface StoredValue {
  readonly text: string;
  /** The secret texts in it. */
  readonly secrets: readonly string[];
}

/** A ConfigMap or a Secret, as an entry of `valuesFrom` or `substituteFrom` names it. */
export interface Store {
  /** Nothing is decrypted before its key is asked for. */
  readonly values: ReadonlyMap<string, () => StoredValue>;
  readonly found?: Applied;
  /** Set if it cannot be had, so that any key could be in it. The words follow "it needs". */
  readonly lack?: string;
}

const CIPHERTEXT = 'ENC[AES256_GCM,';

export function storeOf(context: Context, entry: Field): Store {
  const namespace = namespaceOf(context.applied);
  const reference = { ...readReference(entry, namespace), namespace };
  if (reference.kind !== 'ConfigMap' && reference.kind !== 'Secret')
    entry.get('kind').fail(`'${entry.get('kind').label}' must be ConfigMap or Secret`);
  const found = lookUp(context, reference);
  if (found) return { found, values: valuesIn(context, found) };
  const [unbuilt] = context.find({ ...reference, kind: 'unbuilt' }, context.applied.applier);
  if (unbuilt)
    return {
      values: new Map(),
      lack: `${describeReference(reference)}, from the ${titleOf(unbuilt)}, which cannot be built`,
    };
  const isMade =
    reference.kind === 'Secret' &&
    context.find({ ...reference, kind: 'maker' }, context.applied.applier).length > 0;
  const isAbsent = entry.get('optional').flag() && !isMade;
  return { values: new Map(), lack: isAbsent ? undefined : onlyInCluster(context, reference) };
}

function valuesIn(context: Context, found: Applied): Map<string, () => StoredValue> {
  const fields = fieldsOf(context.root.workspace, found);
  const sections = found.resource.kind === 'Secret' ? ['data', 'stringData'] : ['data'];
  return new Map(
    sections.flatMap((section) =>
      fields
        .get(section)
        .keys()
        .map((key) => [key, () => readValue(context, found, fields.get(section), key)] as const),
    ),
  );
}

function readValue({ root, unknowns }: Context, found: Applied, section: Field, key: string): StoredValue {
  const { resource, applier } = found;
  const { workspace } = root;
  const isEncoded = resource.kind === 'Secret' && section.label === 'data';
  const decode = (text: string): string => (isEncoded ? Buffer.from(text, 'base64').toString() : text);
  const written = section.get(key).text();
  if (unknowns.reasonIn(written)) return { text: written, secrets: [] };
  const isCiphertext = written.startsWith(CIPHERTEXT);
  const stored = isCiphertext ? written : decode(written);
  const holds = (file: string): boolean => workspace.files.read(file)?.toString() === stored;
  if (!stored.includes(CIPHERTEXT)) {
    const isSecret =
      resource.kind === 'Secret' ||
      applier.secretFiles.some((file) => file === resource.source || holds(file));
    return {
      text: stored,
      secrets: isSecret ? [stored] : found.secrets.filter((secret) => stored.includes(secret)),
    };
  }

  // Either the resource's file is encrypted, or the whole file that a generator made this key from.
  const file = isCiphertext ? resource.source : applier.files.find(holds);
  const decrypted = file === undefined ? 'only YAML files are decrypted' : decrypt(workspace, file);
  let text: string | undefined;
  if (typeof decrypted !== 'string' && isCiphertext) {
    const path = [section.label, key];
    const asWritten = unlessFaulty(() => toDataMap(parseValues(workspace.files.read(file!)!, file!)));
    const plain: Data | undefined = fieldAt(toDataMap(decrypted), ...path);
    if (fieldAt(asWritten, ...path) === written) text = decode(scalarText(plain) ?? '');
  } else if (typeof decrypted !== 'string') text = toText(yamlOfFile(decrypted, file!));
  if (text === undefined) {
    const cause = typeof decrypted === 'string' ? decrypted : 'it is not the only resource in its file';
    const remedy = `let sops decrypt ${file ?? resource.source}, or ${howToSupply(root)}`;
    const reason = `it needs the key '${key}' of the ${titleOf(found)}, which stays encrypted: ${cause} (${remedy})`;
    return { text: unknowns.markFor(reason), secrets: [] };
  }
  if (!isEncoded) text = withVariables(found, section.get(key), text);
  return { text, secrets: [text] };
}

/** Flux decrypts first, and then fills in variables. */
function withVariables({ resource, applier }: Applied, field: Field, text: string): string {
  try {
    return applier.resolve && !optsOutOfSubstitution(resource)
      ? expandVariables(text, applier.resolve)
      : text;
  } catch (error) {
    if (!(error instanceof ExpansionError)) throw error;
    return field.fail(`once decrypted, '${field.label}' has a variable that is not set or cannot be read`);
  }
}

const decryptions = (): Map<string, Dict | string> => new Map();

/** A file's values, or else why they cannot be had. */
function decrypt(workspace: Workspace, file: string): Dict | string {
  return remembered(workspace.derived(decryptions), file, () => {
    try {
      return workspace.values.read(file);
    } catch (error) {
      return diagnosticOf(error).message.replace(/^the file is encrypted with SOPS, and /, '');
    }
  });
}
