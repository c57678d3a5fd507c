import { baseName, childPath, joinPath, leadsOutside } from '@nx-manifests/core';
import { posix } from 'node:path';
import type { LooseBuildOptions, LooseBuildResult } from '../api';
import { LayerError } from '../error';
import { Budget } from '../model/budget';
import { errorAt } from '../model/position';
import { readMeta } from '../plan/meta';
import { ParentFinder } from '../plan/parents';
import { stringifyResource } from '../print/yaml';
import { layerName, type LayerLoader } from '../read/loader';
import { refuseDeletion, renderDocument } from '../render/render';
import type { Session } from '../render/stack';
import { readSettings, SETTINGS_FILE } from './settings';

const NOTICE = 'AUTO-GENERATED FILE. ANY MANUAL CHANGES WILL BE OVERWRITTEN.';
const RULE = '-'.repeat(NOTICE.length);
const HEADER = `# ${RULE}\n# ${NOTICE}\n# ${RULE}\n`;

/** Renders the documents of a file outside any chart. They need not be Kubernetes resources. */
export function buildLooseFiles(
  loader: LayerLoader,
  file: string,
  options: LooseBuildOptions,
): LooseBuildResult {
  const name = layerName(baseName(file));
  if (name === undefined) {
    const message = 'a layer file ends in .yaml, .yml or .edn';
    throw new LayerError({ code: 'invalid-document', message, location: { file } });
  }
  const directory = posix.dirname(posix.normalize(file));
  const { levels, settingsFile } = findTree(loader, directory, options.fallbackRoot);
  const [root = directory] = levels;
  const session: Session = {
    ...readSettings(settingsFile === undefined ? undefined : loader.source(settingsFile)),
    builtIns: new Map(),
    meta: levels.flatMap((level) => readMeta(loader, childPath(level, 'meta'))),
    budget: new Budget(),
    readFile: (path) => options.readFile(insideTree(root, path)),
    warnings: [],
  };
  if (session.keepsNamedMaps && settingsFile !== undefined) {
    const message = 'without :processor :kube, maps of containers, ports and the like are not made lists';
    session.warnings.push({ code: 'no-processor', message, location: { file: settingsFile } });
  }
  const libraries = levels.map((level) => childPath(level, 'lib'));
  const finder = new ParentFinder(loader, libraries, root);
  const texts = loader.documents(file).map((document) => {
    const stack = finder.stack([document]);
    const selector = stack.layers.find((layer) => layer.document.selector)?.document.selector;
    if (selector)
      throw errorAt(selector.at, 'invalid-patch', '$patch works only in the layers of an app or library');
    refuseDeletion(stack);
    const resource = renderDocument(stack, session);
    return resource ? `---\n${stringifyResource(resource.data, { sortKeys: true })}` : '';
  });
  const path = childPath(directory, `manifests/${name}.yaml`);
  return { path, text: HEADER + texts.join(''), warnings: session.warnings };
}

/**
 * The folders from the tree's root down to the file's folder. Outside any tree, the file's folder is the
 * root.
 */
function findTree(
  loader: LayerLoader,
  directory: string,
  fallbackRoot: string,
): { levels: string[]; settingsFile?: string } {
  const levels = [directory];
  for (let level = directory; ; levels.unshift((level = posix.dirname(level)))) {
    const settingsFile = childPath(level, SETTINGS_FILE);
    if (loader.files.readText(settingsFile) !== undefined) return { levels, settingsFile };
    if (posix.dirname(level) === level || /^[A-Za-z]:$/.test(level)) break;
  }
  const start = levels.findIndex((level) => posix.join(level, '/') === posix.join(fallbackRoot, '/'));
  return { levels: levels.slice(start) };
}

function insideTree(root: string, path: string): string {
  const normalised = joinPath('.', path.replaceAll('\\', '/'));
  // On Windows, `C:file` is not absolute, but it can still be on another drive.
  if (leadsOutside(normalised) || /^[A-Za-z]:/.test(normalised)) {
    throw new Error('file() reads only files inside the tree, by their path from its root');
  }
  return posix.join(root, path);
}
