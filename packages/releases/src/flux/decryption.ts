import { fieldAt, remembered, unlessFaulty, type Data, type Resource } from '@nx-manifests/core';
import { toText } from '@nx-manifests/helm';
import { resourceFromText } from '@nx-manifests/render';
import { decryptText, type Decrypted, type SopsFormat } from '@nx-manifests/workspace';
import type { Root } from '../declared/root';
import { fieldsOf, titleOf, type Applied } from './applied';

// What Flux decrypts: a whole resource, a file in a Secret, and the `envs` of a secretGenerator.

export const CIPHERTEXT = 'ENC[AES256_GCM,';

/** How each format writes the checksum of an encrypted file. */
const MARKERS: [SopsFormat, RegExp][] = [
  ['json', /"mac": "ENC\[/],
  ['dotenv', /sops_mac=ENC\[/],
  ['ini', /\[sops\]/],
  ['yaml', /mac: ENC\[/],
];

const EXTENSIONS: [SopsFormat, RegExp][] = [
  ['json', /\.json$/],
  ['dotenv', /\.env$/],
  ['ini', /\.ini$/],
  ['yaml', /\.ya?ml$/],
];

/** Where sops looks for keys. A release that was skipped for want of one is read again when they change. */
const KEY_VARIABLES =
  `SOPS_AGE_KEY SOPS_AGE_KEY_FILE SOPS_AGE_KEY_CMD SOPS_AGE_SSH_PRIVATE_KEY_FILE GNUPGHOME AWS_PROFILE
  AWS_ACCESS_KEY_ID GOOGLE_APPLICATION_CREDENTIALS AZURE_CLIENT_ID VAULT_TOKEN`.split(/\s+/);

const decryptions = (): Map<string, Decrypted<string>> => new Map();

/** A resource as it reaches the cluster: Flux decrypts it first, and then fills in variables. */
export function decryptResource(root: Root, found: Applied): Decrypted<Applied> {
  const { resource, applier } = found;
  const text = decrypt(root, found, toText(resource.text), 'yaml', 'yaml');
  if ('problem' in text) return text;
  const plain = unlessFaulty(() => resourceFromText(text.plain, resource.source));
  if (!plain) return { problem: 'sops printed no resource' };
  const filled = applier.fill?.(plain) ?? { ...found, resource: plain };
  // The fault's own words could quote a part of a secret.
  if (filled.fault)
    fieldsOf(root.workspace, found).fail(
      `once decrypted, the ${titleOf(found)} has a variable that cannot be filled in`,
    );
  return { plain: { ...filled, secrets: [...filled.secrets, ...hiddenIn(resource, filled.resource)] } };
}

/** A value under `data` that is a whole encrypted file, or one line of a `.env` file. */
export function decryptValue(root: Root, found: Applied, key: string, stored: string): Decrypted<string> {
  const format = formatBy(MARKERS, stored);
  if (format) return decrypt(root, found, stored, format, formatBy(EXTENSIONS, key) ?? 'binary');
  const file = found.applier.files
    .map((path) => unlessFaulty(() => root.workspace.files.read(path))?.toString() ?? '')
    .find((text) => lineValue(text, key) === stored && formatBy(MARKERS, text) === 'dotenv');
  if (file === undefined) return { problem: "its file has no 'sops' section" };
  const text = decrypt(root, found, file, 'dotenv', 'dotenv');
  return 'problem' in text ? text : { plain: lineValue(text.plain, key) ?? '' };
}

function decrypt(
  root: Root,
  { resource, applier: { declaration } }: Applied,
  text: string,
  from: SopsFormat,
  to: SopsFormat,
): Decrypted<string> {
  if (declaration && !fieldAt(declaration.resource.data(), 'spec', 'decryption', 'provider'))
    return { problem: `the ${titleOf(declaration)} has no 'spec.decryption'` };
  if (
    fieldAt(resource.data(), 'metadata', 'annotations', 'kustomize.toolkit.fluxcd.io/decrypt') === 'Disabled'
  )
    return { problem: 'an annotation turns its decryption off' };
  const { workspace } = root;
  for (const name of KEY_VARIABLES) root.variables.add(name);
  return remembered(workspace.derived(decryptions), `${from} ${to} ${text}`, () =>
    decryptText(workspace.root, text, from, to),
  );
}

function formatBy(table: readonly [SopsFormat, RegExp][], text: string): SopsFormat | undefined {
  return table.find(([, pattern]) => pattern.test(text))?.[0];
}

function lineValue(text: string, key: string): string | undefined {
  return text
    .split(/\r?\n/)
    .findLast((line) => line.startsWith(`${key}=`))
    ?.slice(key.length + 1);
}

function itemOf(data: Data | undefined, key: string | number): Data | undefined {
  if (typeof key === 'string') return fieldAt(data, key);
  return Array.isArray(data) ? data[key] : undefined;
}

/** The texts that stand where ciphertext stood. */
function hiddenIn(encrypted: Resource, plain: Resource): string[] {
  const below = (before: Data | undefined, after: Data | undefined): string[] => {
    if (after == null || typeof after === 'boolean') return [];
    const wasHidden = typeof before === 'string' && before.startsWith(CIPHERTEXT);
    if (typeof after !== 'object') return wasHidden ? [String(after)] : [];
    return [...after.entries()].flatMap(([key, item]) =>
      below(wasHidden ? before : itemOf(before, key), item),
    );
  };
  return below(encrypted.data(), plain.data());
}
