// Which values layers can read, told from their text. Where that is in doubt, a value counts as read.
import { childPath, remembered } from '@nx-manifests/core';
import { toBytes, type ValuesUsage } from '@nx-manifests/helm';
import type { ChartPart } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';

const QUOTED = String.raw`(?:'[^'\\]*'|"[^"\\]*")`;
/** `.a`, `.?a` or `['a']`, but not a method such as `.size()`. */
const STEP = new RegExp(String.raw`\s*\.\??(\w+)\b(?!\()|\[\??(${QUOTED})\]`, 'g');
const VARIABLES_BLOCK = /^\$def:.*\n((?:[ \t].*\n|\n)*)/gm;
const ALIAS = /^ +(\w+): \$\{\{ values \}\} *$/gm;

interface LayerFolder {
  readonly texts: readonly string[];
  /** Whether it has more than parents, which apply only if a document names them. */
  readonly hasDocuments: boolean;
}

const layerFolders = (): Map<string, LayerFolder> => new Map();

/** The layer files of all environments, since a value for one of them may stand in a file for all. */
export function layerTexts(workspace: Workspace, { layers, folders }: ChartPart): string[] {
  const textsBelow = (directory: string): string[] =>
    (workspace.layerFiles.list(directory) ?? []).flatMap(({ name, isDirectory }) => {
      const path = childPath(directory, name);
      if (isDirectory) return textsBelow(path);
      return /\.(ya?ml|json|edn)$/.test(name) ? (workspace.layerFiles.readText(path) ?? []) : [];
    });
  const found = (layers ? folders : []).map(({ directory }) =>
    remembered(workspace.derived(layerFolders), directory, () => {
      const root = childPath(directory, 'layers');
      const hasDocuments = (workspace.layerFiles.list(root) ?? []).some(({ name }) => name !== 'lib');
      return { texts: textsBelow(root), hasDocuments };
    }),
  );
  return found.some(({ hasDocuments }) => hasDocuments) ? found.flatMap(({ texts }) => texts) : [];
}

export function addLayerUsage(usage: ValuesUsage, layers: readonly string[]): void {
  const texts = layers.map(
    (text) => `${text.replaceAll('\r\n', '\n').replace(/^\s*#(?!.*\$\{\{).*$/gm, '')}\n`,
  );
  // A variable that is all the values, as in `pod: ${{ values }}`, is another name for them.
  const names = new Set(['values']);
  const withoutAliases = texts.map((text) =>
    text.replace(VARIABLES_BLOCK, (block) =>
      block.replace(ALIAS, (_, name: string) => (names.add(name), '')),
    ),
  );
  const use = new RegExp(
    String.raw`(?<![\w.'"$-])(?<!\w in )(?:${[...names].join('|')})\b(?![:'"-]\s|['"-])((?:${STEP.source})*)(?:\[(\w+)\])?`,
    'g',
  );
  for (const text of withoutAliases) {
    for (const [, steps = '', , , variable] of text.matchAll(use)) {
      const path = [...steps.matchAll(STEP)].map(([, plain, quoted]) =>
        toBytes(plain ?? quoted!.slice(1, -1)),
      );
      const keys = path.length === 0 && variable ? loopKeys(text, variable) : undefined;
      for (const each of keys?.map((key) => [key]) ?? [path]) usage.readWhole(each);
    }
    for (const [, key] of text.matchAll(/['"](\w+)['"] in values\b/g)) usage.readWhole([key!]);
    // EDN tries each key as written, and in camelCase.
    for (const [, key = ''] of text.matchAll(/\bref\/values\.([\w-]+)/g)) {
      for (const spelling of [key, key.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())])
        usage.readWhole([spelling]);
    }
  }
}

/** What `key` can be in `['a', 'b'].filter(key, …)`. */
function loopKeys(text: string, variable: string): string[] | undefined {
  const loops = [
    ...text.matchAll(new RegExp(String.raw`(\[[\s\w,'"]*\])?\s*\.\w+\(\s*${variable}\s*,`, 'g')),
  ];
  if (loops.length === 0 || loops.some(([, list]) => !list)) return undefined;
  return loops.flatMap(([, list]) => list!.match(/\w+/g) ?? []);
}
