// The `.argocd-source` files, with which a folder or a chart overrides the options of its Applications.
import { DiagnosticError, type Data, type DataMap, type FileSystem } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { toDataMap } from '@nx-manifests/workspace';
import { Field, type Locator } from '../declared/field';
import { isListShape, shapeAt, SOURCE, type Shape } from './shape';

/** In the order in which they apply. */
export function overrideNames(application: string): string[] {
  return ['.argocd-source.yaml', `.argocd-source-${application}.yaml`].filter((name) => !/[/\\]/.test(name));
}

/** An override cannot move the source. */
export function withOverride(source: Field, files: FileSystem, file: string, locator: Locator): Field {
  const content = files.read(file);
  if (!content) return source;
  if (
    content
      .toString()
      .replace(/^(\s*#.*|---)/gm, '')
      .trim() === ''
  ) {
    const message = 'Argo CD refuses an empty override file';
    throw new DiagnosticError({ code: 'invalid-declaration', message, location: locator([]).location });
  }
  const patch = new Field(decoded(toDataMap(parseValues(content, file)), source.value, SOURCE), locator);
  return source.patchedBy(patch.without(['repoURL', 'path', 'chart', 'targetRevision']));
}

/**
 * Argo CD decodes the result into the source that it already has. So a field matches in any letter case, as
 * Image Updater's `forcestring` does. `null` removes nothing, and an item keeps what the one it replaces had besides.
 */
function decoded(patch: Data, base: Data | undefined, shape: Shape, isInItem = false): Data {
  if (typeof shape === 'string') return patch;
  if (isListShape(shape)) {
    const items = Array.isArray(base) ? base : [];
    return Array.isArray(patch)
      ? patch.map((item, index) => decoded(item, items[index], shape[0], true))
      : patch;
  }
  if (!(patch instanceof Map)) return patch;
  const before: DataMap = base instanceof Map ? base : new Map();
  const result: DataMap = new Map(isInItem ? before : []);
  for (const [written, value] of patch) {
    const key = Object.keys(shape).find((known) => known.toLowerCase() === written.toLowerCase()) ?? written;
    if (value !== null) result.set(key, decoded(value, before.get(key), shapeAt(shape, key), isInItem));
  }
  return result;
}
