// Which values layers can read, told from their text. Where that is in doubt, a value counts as read.
import { childPath, memoize, remembered } from '@nx-manifests/core';
import { toBytes, type ValuesUsage } from '@nx-manifests/helm';
import type { ChartPart } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';

const QUOTED = String.raw`(?:'[^'\\]*'|"[^"\\]*")`;
/** `.a`, `.?a` or `['a']`, but not a method such as `.size()`. */
const STEP = new RegExp(String.raw`\s*\.\??(\w+)\b(?!\()|\[\??(${QUOTED})\]`, 'g');
/** `[key]`, or `.pick(['a', 'b'])`. */
const LAST_STEP = String.raw`(?:\[(\w+)\]|\s*\.pick\(\[([\s\w,'"]*)\]\))`;
const VARIABLES_BLOCK = /^\$def:.*\n((?:[ \t].*\n|\n)*)/gm;
const ALIAS = /^ {1,4}(\w+): \$\{\{ (\w+) \}\} *$/gm;
/** A name is not a use in a path or a longer name, alone after `in`, as a key, or as a word of a sentence. */
const BEFORE_USE = String.raw`(?<![\w./'"$-]|\b(?!in )\w+ )(?!(?<=['"\w] in )\w+(?![\w.[]))`;
const AFTER_USE = String.raw`\b(?![:'"-]\s|['"-]| +(?!in\b)['"\w])`;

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

/** Apps that have the same layers in their libraries differ in only a few files. */
const readsOf = memoize((key: string): string[][] => {
  const [names, text] = [key.slice(0, key.indexOf('\n')), key.slice(key.indexOf('\n') + 1)];
  return pathsReadIn(text, names.split(' '));
});

const withoutComments = memoize(
  (text) => `${text.replaceAll('\r\n', '\n').replace(/^\s*#(?!.*\$\{\{).*$/gm, '')}\n`,
);

const aliasesIn = memoize((text) =>
  [...text.matchAll(VARIABLES_BLOCK)].flatMap(([block]) =>
    [...block.matchAll(ALIAS)].map(([, alias, target]) => ({ alias: alias!, target })),
  ),
);

export function addLayerUsage(usage: ValuesUsage, layers: readonly string[]): void {
  const texts = layers.map(withoutComments);
  // A variable that is all the values, as in `pod: ${{ values }}`, is another name for them.
  const aliases = texts.flatMap(aliasesIn);
  const names = new Set(['values']);
  for (const name of names) for (const { alias, target } of aliases) if (target === name) names.add(alias);
  for (const text of texts)
    for (const path of readsOf(`${[...names].join(' ')}\n${text}`)) usage.readWhole(path);
}

function pathsReadIn(layer: string, names: readonly string[]): string[][] {
  const text = layer.replace(VARIABLES_BLOCK, (block) => block.replace(ALIAS, ''));
  const use = new RegExp(
    String.raw`${BEFORE_USE}(?:${names.join('|')})${AFTER_USE}((?:${STEP.source})*)${LAST_STEP}?`,
    'g',
  );
  const inExpressions = [...text.matchAll(use)].flatMap(([, steps = '', , , variable, picked]) => {
    const path = [...steps.matchAll(STEP)].map(([, plain, quoted]) => toBytes(plain ?? quoted!.slice(1, -1)));
    const keys = path.length === 0 && variable ? loopKeys(text, variable) : picked?.match(/\w+/g);
    return keys?.map((key) => [...path, key]) ?? [path];
  });
  const tested = [...text.matchAll(/['"]([\w-]+)['"] in (\w+)/g)].flatMap(([, key, name]) =>
    names.includes(name!) ? [[key!]] : [],
  );
  // EDN tries each key as written, and in camelCase.
  const inEdn = [...text.matchAll(/\bref\/values(?:\.([\w-]+))?/g)].flatMap(([, key]) =>
    key ? [[key], [key.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())]] : [[]],
  );
  return [...inExpressions, ...tested, ...inEdn];
}

/** What `key` can be in `['a', 'b'].filter(key, …)`. */
function loopKeys(text: string, variable: string): string[] | undefined {
  const loops = [
    ...text.matchAll(new RegExp(String.raw`(\[[\s\w,'"]*\])?\s*\.\w+\(\s*${variable}\s*,`, 'g')),
  ];
  if (loops.length === 0 || loops.some(([, list]) => !list)) return undefined;
  return loops.flatMap(([, list]) => list!.match(/\w+/g) ?? []);
}
