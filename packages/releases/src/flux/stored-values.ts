import { isEncryptedResource } from '@nx-manifests/render';
import type { Decrypted } from '@nx-manifests/workspace';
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
import { CIPHERTEXT, decryptResource, decryptValue } from './decryption';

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
        .map((key) => [key, () => readValue(context, found, section, key)] as const),
    ),
  );
}

function readValue({ root, unknowns }: Context, found: Applied, section: string, key: string): StoredValue {
  const { workspace } = root;
  const { resource, applier } = found;
  const textIn = (holder: Applied): string => fieldsOf(workspace, holder).get(section).get(key).text();
  const isEncoded = resource.kind === 'Secret' && section === 'data';
  const decode = (text: string): string =>
    isEncoded && !unknowns.reasonIn(text) ? Buffer.from(text, 'base64').toString() : text;
  function secretFrom(decrypted: Decrypted<string>): StoredValue {
    if ('plain' in decrypted) return { text: decrypted.plain, secrets: [decrypted.plain] };
    const remedy = `let Flux and sops decrypt ${resource.source}, or ${howToSupply(root)}`;
    const reason = `it needs the key '${key}' of the ${titleOf(found)}, which stays encrypted: ${decrypted.problem} (${remedy})`;
    return { text: unknowns.markFor(reason), secrets: [] };
  }

  const written = textIn(found);
  const isCiphertext = written.startsWith(CIPHERTEXT);
  if (isEncryptedResource(resource) && (isCiphertext || (applier.fill && /\$[${]/.test(written)))) {
    const whole = decryptResource(root, found);
    return secretFrom('plain' in whole ? { plain: decode(textIn(whole.plain)) } : whole);
  }
  if (isCiphertext) return secretFrom({ problem: "its resource has no 'sops' section" });
  const stored = decode(written);
  if (unknowns.reasonIn(stored)) return { text: stored, secrets: [] };
  if (stored.includes(CIPHERTEXT)) {
    const problem = "Flux decrypts a file only under the 'data' of a Secret";
    return secretFrom(isEncoded ? decryptValue(root, found, key, stored) : { problem });
  }
  const isSecret =
    resource.kind === 'Secret' ||
    applier.secretFiles.some(
      (file) => file === resource.source || workspace.files.read(file)?.toString() === stored,
    );
  return {
    text: stored,
    secrets: isSecret ? [stored] : found.secrets.filter((secret) => stored.includes(secret)),
  };
}
