import type { NxJsonConfiguration, Tree } from '@nx/devkit';
import { readWorkspaceSettings, WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';

const PLUGIN = 'nx-manifests/plugin';
const TEMPLATES_NOTE =
  '# Helm templates are not YAML until they are rendered, and generated manifests keep their bytes.';

export function initGenerator(tree: Tree): void {
  registerPlugin(tree);
  addLines(tree, '.prettierignore', TEMPLATES_NOTE, [...TEMPLATE_GLOBS, `/${outputFolder(tree)}/`]);
}

/** Only the kinds of file that charts hold: other projects have `templates` folders too. */
const TEMPLATE_GLOBS = ['yaml', 'yml', 'tpl'].map((extension) => `**/templates/**/*.${extension}`);

/** Edits the text, where `updateNxJson` would drop the user's comments and layout. */
function registerPlugin(tree: Tree): void {
  const { applyEdits, modify, parse } = require('jsonc-parser') as typeof import('jsonc-parser');
  const text = tree.read('nx.json', 'utf-8') ?? '{}\n';
  const { plugins } = (parse(text) ?? {}) as NxJsonConfiguration;
  const names = plugins?.map((entry) => (typeof entry === 'string' ? entry : entry.plugin));
  if (names?.some((name) => name === PLUGIN || name === posix.dirname(PLUGIN))) return;
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  const edits = plugins
    ? modify(text, ['plugins', plugins.length], PLUGIN, { formattingOptions, isArrayInsertion: true })
    : modify(text, ['plugins'], [PLUGIN], { formattingOptions });
  tree.write('nx.json', applyEdits(text, edits));
}

function outputFolder(tree: Tree): string {
  return readWorkspaceSettings(new WorkspaceFiles(tree.root)).output;
}

function addLines(tree: Tree, file: string, note: string, lines: readonly string[]): void {
  const text = tree.read(file, 'utf-8') ?? '';
  const present = text.split(/\r?\n/);
  const missing = lines.filter((line) => !present.includes(line));
  if (missing.length === 0) return;
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  const separator = text === '' || text.endsWith('\n') ? '' : lineBreak;
  const added = present.includes(note) ? missing : [note, ...missing];
  tree.write(file, text + separator + added.join(lineBreak) + lineBreak);
}
