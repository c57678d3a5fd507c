import { baseName } from '@nx-manifests/core';
import { looksEncrypted, type Workspace } from '@nx-manifests/workspace';

const KIND = /^kind: *["']?(\w+)/gm;

/**
 * Those of `paths` that are secret by name. The name of one of `folders`, such as `external-secrets`, does not
 * count. Nor does an encrypted file, since only its ciphertext is rendered.
 */
export function secretNamedFiles(
  { files, secretNames }: Workspace,
  paths: readonly string[],
  folders: readonly string[],
): string[] {
  const owners = folders
    .filter((directory) => !/(^|\/)secrets?(\/|$)/i.test(directory))
    .map((directory) => ({ directory, name: baseName(directory), ownName: baseName(directory) }));
  return paths.filter((path) => {
    if (!secretNames.has(path, owners) && !secretNames.has(files.realPath(path), owners)) return false;
    const content = files.read(path);
    if (!content || looksEncrypted(content)) return false;
    return secretNames.chosen(path) ?? !isNamedForItsKind(content.toString());
  });
}

/** An ExternalSecret or a SealedSecret holds no secret value, whatever its file is called. */
function isNamedForItsKind(text: string): boolean {
  const kinds = [...text.matchAll(KIND)].map(([, kind]) => kind!);
  return kinds.length > 0 && kinds.every((kind) => kind !== 'Secret' && kind.includes('Secret'));
}
